"""CSS selectors for what pages and their generators say about their own parts."""

CONTENT = (
    "[data-pagefind-body]",
    ".md-content__inner",  # Material for MkDocs
    ".theme-doc-markdown",  # Docusaurus
    "main .vp-doc",  # VitePress
    "article.doc",  # Antora
    "article.bd-article, article#furo-main-content",  # Sphinx: PyData, Furo
    ".td-content, article.markdown, article.gdoc-markdown",  # Hugo: Docsy, Book, Geekdoc
    "main, [role=main]",  # also Sphinx, MkDocs, mdBook, Starlight and Jekyll's Minima
    "div#main-content, .markdown-body, .theme-default-content",  # Jekyll, VuePress
    "body:has(> div.navheader)",  # DocBook
    "div.document div.body",  # older Sphinx
)
"""The first of these that has any text is the page's content."""

NEVER_TEXT = frozenset(
    ["script", "style", "noscript", "template", "svg", "title", "iframe", "nav", "rt", "rp"]
)
IGNORED = "[data-clirsearch-ignore], [data-pagefind-ignore]"

FURNITURE = ", ".join(
    [
        "footer:not(blockquote footer):not(.footnotes)",
        "select, dialog, button:not([aria-expanded])",
        "[role=navigation], [role=banner], [role=contentinfo], [role=search], [role=doc-toc]",
        "[hidden]:not([role=tabpanel]):not([hidden=until-found]), [aria-hidden=true]",
        ".sr-only, .visually-hidden, .screen-reader-text, .skip-link",
        # Links to a heading, and line numbers
        ".headerlink, .hash-link, .header-anchor, .sl-anchor-link, .viewcode-link",
        ".linenos, .lineno, .lnt, .line-numbers-wrapper, div[class*=language-] > span.lang",
        # Tables of contents
        ".toc, #toc, #TableOfContents, #markdown-toc, .table-of-contents, .toctree-wrapper",
        ".contents.topic, .theme-doc-toc-mobile, .list-of-tables, .list-of-figures",
        ".list-of-examples, .md-sidebar, .sphinxsidebar",
        # Ways to other pages
        ".breadcrumb, .breadcrumbs, .wy-breadcrumbs, .navheader, .navfooter, .pagination",
        ".pagination-links, .prev-next-area, .rst-footer-buttons",
        "p:has(> a[rel=up]), a[rel=next], a[rel=prev]",
        # Edit links, dates and feedback
        ".md-content__button, .md-source-file, .md-feedback, .edit-this-page",
        ".theme-edit-this-page",
        ".td-page-meta, .td-page-meta__lastmod, .feedback--title, .feedback--response",
    ]
)
"""Not content, wherever it stands."""

SURROUNDINGS = (
    "aside, header, [role=complementary], .sidebar, #sidebar, .navbar, .menu, #menu, .nav, #nav,"
    " .footer, #footer"
)
"""Not content in a page that does not mark its content, unless it is a note or has the title."""

NOTES = (
    ".admonition, .theme-admonition, .admonitionblock, .note, .tip, .warning, .caution,"
    " .important, .alert, .callout, .footnote, [role=note], [role=doc-footnote],"
    " article aside, article header, section header"
)
NOTE_TITLES = (
    ":is(.admonition, .note, .tip, .warning, .caution, .important, .alert) :is(h3, h4, h5)"
)
SEARCH_RESULTS = "[id*=search-results i], [id*=searchresults i], #search-documentation, #fallback"
