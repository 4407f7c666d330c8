// A client of the server for a front end of your own. It runs in a browser or in Node.js.
import { Answers, rootOf, sendPick, suggestUrl } from "./requests.js";

/** @typedef {import("./types.js").Answer} Answer */
/** @typedef {import("./types.js").Suggestion} Suggestion */
/** @typedef {import("./types.js").Item} Item */
/** @typedef {import("./requests.js").SuggestOptions} SuggestOptions */
/** @typedef {import("./requests.js").Pick} Pick */

/**
 * @typedef {object} Client
 * @property {(typed: string, options?: SuggestOptions) => Promise<Answer>} suggest rejects if the
 *   server refuses the request or takes over five seconds
 * @property {(pick: Pick) => void} picked reports that a row was chosen
 */

/**
 * @param {string | URL} server
 * @returns {Client}
 */
export function createClient(server) {
  const root = rootOf(server);
  const answers = new Answers();
  return {
    suggest: (typed, options = {}) => answers.get(suggestUrl(root, typed, options)),
    picked: (pick) => sendPick(root, pick),
  };
}
