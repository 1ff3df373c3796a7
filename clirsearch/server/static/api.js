// Asks the server, and waits when it says that it is busy.

const BUSY = [429, 503];
const MOST_RETRIES = 3;
const LONGEST_WAIT = 30_000; // ms; a reader is told of a longer one

class ApiError extends Error {
  // `key` names the message in strings.js.
  constructor(key, cause) {
    super(cause);
    this.key = key;
  }
}

export function explained(error, locale) {
  return locale.say(error instanceof ApiError ? error.key : "failed", { cause: error.message });
}

export class Api {
  #root;
  #notBefore = 0; // holds back later queries too, or typing would undo the wait

  constructor(root) {
    this.#root = root;
  }

  async get(path, parameters, signal) {
    const root = this.#root()?.replace(/\/?$/, "/") ?? new URL("..", import.meta.url);
    const url = new URL(`api/${path}?${new URLSearchParams(parameters)}`, new URL(root, location.href));
    for (let retries = 0; ; retries++) {
      const wait = this.#notBefore - Date.now();
      if (wait > 0) await new Promise((resolve) => setTimeout(resolve, wait));
      const reply = await fetch(url, { signal }).catch(() => {
        throw new ApiError("unreachable");
      });
      const answer = await reply.json().catch(() => null);
      if (reply.ok && answer) return answer;
      const pause = BUSY.includes(reply.status) ? retryAfter(reply) : NaN;
      if (Number.isNaN(pause)) throw new ApiError("failed", answer?.error ?? `status ${reply.status}`);
      this.#notBefore = Date.now() + Math.min(pause, LONGEST_WAIT);
      if (retries === MOST_RETRIES || pause > LONGEST_WAIT) throw new ApiError("busy");
    }
  }
}

// In ms, or NaN without the header, which holds seconds or a date.
function retryAfter(reply) {
  const value = reply.headers.get("Retry-After") ?? "";
  return /^\d+$/.test(value) ? value * 1000 : Date.parse(value) - Date.now();
}
