// The server's own page has no language but its visitor's.

import { Locale } from "./locale.js";

document.documentElement.lang = navigator.language;
Locale.of(navigator.language).loaded().then(({ direction }) => (document.dir = direction));
