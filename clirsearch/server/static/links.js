// A hit's address: whether it may be a link, and the text fragment that marks its words.

const MOST_MARKS = 4;
const CONTEXT_WORDS = 3;

// Null unless the address is http, https or relative. Browsers drop control characters and
// outer spaces before they read a scheme, so an address that has them is refused too.
export function safeAddress(address) {
  if (!address || /^\s|[\p{Cc}\p{Cf}]/u.test(address)) return null;
  if (/^[^/?#]*:/.test(address) && !/^https?:/i.test(address)) return null;
  try {
    const url = new URL(address, document.baseURI);
    return ["http:", "https:"].includes(url.protocol) ? url.href : null;
  } catch {
    return null;
  }
}

// A browser that finds none of the words goes to the anchor. One that does not know text
// fragments would take them for part of the anchor, so it gets none.
export function hitAddress(hit) {
  const address = safeAddress(hit.url);
  if (!address || address.includes(":~:") || !document.fragmentDirective || !Intl.Segmenter) return address;
  const directives = textDirectives(hit);
  if (!directives.length) return address;
  return `${address}${address.includes("#") ? "" : "#"}:~:${directives.join("&")}`;
}

// A browser marks a text's first place in the page, which may be a menu or another section. So
// each match goes with the words around it. Terms are whole words and stay within one block.
function textDirectives({ snippet, highlights }) {
  const segments = segmented(snippet, highlights);
  const directives = new Set();
  for (let start = 0; start < segments.length; start++) {
    if (!segments[start].marked) continue;
    let end = start + 1;
    while (segments[end]?.marked || (segments[end]?.text === " " && segments[end + 1]?.marked)) end++;
    const before = term(context(segments.slice(0, start).reverse()).reverse());
    const after = term(context(segments.slice(end, -1))); // the last word may be cut short
    const match = term(segments.slice(start, end));
    if (match && (before || after || end - start > 1)) {
      directives.add(`text=${before && `${before}-,`}${match}${after && `,-${after}`}`);
    }
    start = end - 1;
  }
  return [...directives].slice(0, MOST_MARKS);
}

function segmented(text, spans) {
  let position = 0; // in code points, as the server counts
  return Array.from(new Intl.Segmenter("en", { granularity: "word" }).segment(text), (each) => {
    const from = position;
    position += Array.from(each.segment).length;
    const endsBlock = /[\n\r\t]/.test(each.segment);
    const marked = !endsBlock && spans.some(([start, end]) => start < position && from < end);
    return { text: each.segment, isWord: each.isWordLike, endsBlock, marked };
  });
}

function context(segments) {
  const taken = [];
  let kept = 0;
  let words = 0;
  for (const segment of segments) {
    if (segment.endsBlock || words === CONTEXT_WORDS) break;
    taken.push(segment);
    if (segment.isWord) [kept, words] = [taken.length, words + 1];
  }
  return taken.slice(0, kept);
}

function term(segments) {
  const text = segments.map((each) => each.text).join("").replace(/ +/g, " ").trim();
  return encodeURIComponent(text.replace(/\p{Cs}/gu, "")).replaceAll("-", "%2D");
}
