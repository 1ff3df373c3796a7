// Puts the search box where the theme has its own. The build adds a call with the server's address.
async function placeClirsearch(server) {
  // The theme's search, in Material, MkDocs, Read the Docs and Sphinx's own themes, then in any.
  const SEARCHES = [
    ".md-search",
    '[data-bs-target="#mkdocs_search_modal"]',
    "#rtd-search-form",
    "#searchbox .searchformwrapper",
    'form[role="search"], [role="search"] form, form[action$="search.html"]',
  ];
  // Where those themes have room if their search is turned off.
  const ROOMS = [".md-header__inner", "#navbar-collapse", ".wy-side-nav-search", ".sphinxsidebarwrapper"];
  const first = (selectors) => selectors.map((each) => document.querySelector(each)).find(Boolean);

  try {
    await import(new URL("static/clirsearch.js", new URL(server, location.href)));
  } catch (error) {
    return console.warn(`clirsearch: ${server} cannot be reached, so the theme keeps its search.`, error);
  }
  if (document.readyState === "loading") {
    await new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
  }
  if (document.querySelector("clir-search")) return; // the site's own template has placed it

  const box = document.createElement("clir-search");
  box.setAttribute("overlay", "");
  const [search, room] = [first(SEARCHES), first(ROOMS)];
  if (search) {
    search.before(box);
    // Hidden and not removed, since the theme's scripts still look for it.
    for (const old of [search, ...document.querySelectorAll('.md-header__button[for="__search"]')]) {
      old.style.display = "none";
    }
  } else if (room) {
    room.append(box);
  } else {
    Object.assign(box.style, { position: "fixed", top: "0.5rem", insetInlineEnd: "0.5rem", zIndex: 1000 });
    document.body.append(box);
  }
}
