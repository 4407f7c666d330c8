// The requests to a server. They are plain GETs in one form, so that a CDN can share the answers.

/** @import {Answer} from "./types.js" */

/**
 * @typedef {object} SuggestOptions
 * @property {number} [limit] the most suggestions, from 1 to 50; by default 10
 * @property {string} [context] the context to rank by
 * @property {number} [items] how many items to list as well, up to 10
 * @property {number} [categories] how many categories to give each suggestion, up to 3
 */

/**
 * @typedef {object} Pick
 * @property {string} typed
 * @property {string} text the suggestion, or the item's title
 * @property {number} position from 1
 */

export const USUAL_LIMIT = 10;
export const MAX_LIMIT = 50;
const MAX_CACHED = 200;
const TIMEOUT_MS = 5000;
/** @type {RequestInit} */
const ANONYMOUS = { credentials: "omit", referrerPolicy: "no-referrer" };

/**
 * The address that a server's routes are relative to.
 * @param {string | URL} server
 */
export const rootOf = (server) =>
  new URL(`${server}`.replace(/\/?$/, "/"), globalThis.document?.baseURI).href;

/** @type {(root: string, typed: string, options: SuggestOptions) => string} */
export const suggestUrl = (root, typed, { limit = USUAL_LIMIT, context, items, categories }) => {
  const query = new URLSearchParams({ q: typed, limit: `${limit}` });
  for (const [name, value] of Object.entries({ context, items, categories })) {
    if (value) query.set(name, `${value}`);
  }
  return new URL(`v1/suggest?${query}`, root).href;
};

/**
 * It outlives the page, and is not sent under Global Privacy Control.
 * @type {(root: string, pick: Pick) => void}
 */
export const sendPick = (root, { typed, text, position }) => {
  if (Reflect.get(globalThis.navigator ?? {}, "globalPrivacyControl")) return;
  const row = Math.min(position, MAX_LIMIT);
  const query = new URLSearchParams({ q: typed, text, position: `${row}` });
  fetch(new URL(`v1/picked?${query}`, root), { ...ANONYMOUS, keepalive: true }).catch(() => {});
};

/** Answers by URL: cached, on their way, or fetched now. */
export class Answers {
  /** @type {Map<string, {answer: Answer, expires: number}>} least recently used first */
  #cache = new Map();
  /** @type {Map<string, {answer: Promise<Answer>, control: AbortController}>} */
  #pending = new Map();

  /** @param {string} url */
  cached(url) {
    const kept = this.#cache.get(url);
    this.#cache.delete(url);
    if (!kept || kept.expires <= Date.now()) return undefined;
    this.#cache.set(url, kept);
    return kept.answer;
  }

  /** @param {string} url */
  async get(url) {
    const pending = this.#pending.get(url);
    if (pending && !pending.control.signal.aborted) return pending.answer;
    const cached = this.cached(url);
    if (cached) return cached;
    const control = new AbortController();
    const timer = setTimeout(() => control.abort(), TIMEOUT_MS);
    const answer = this.#fetch(url, control.signal);
    this.#pending.set(url, { answer, control });
    try {
      return await answer;
    } finally {
      clearTimeout(timer);
      if (this.#pending.get(url)?.answer === answer) this.#pending.delete(url);
    }
  }

  /** @param {string} [wanted] */
  abortExcept(wanted) {
    for (const [url, { control }] of this.#pending) if (url !== wanted) control.abort();
  }

  /**
   * @param {string} url
   * @param {AbortSignal} signal
   * @returns {Promise<Answer>}
   */
  async #fetch(url, signal) {
    const reply = await fetch(url, { ...ANONYMOUS, signal });
    const { suggestions, items = [], error } = await reply.json().catch(() => ({}));
    if (!reply.ok || !Array.isArray(suggestions)) {
      throw new Error(error ?? `the reply has status ${reply.status} and no suggestions`);
    }
    const maxAge = /\bmax-age=(\d+)/.exec(reply.headers.get("Cache-Control") ?? "")?.[1] ?? 0;
    // Neither nginx nor the browser's own cache sends Age, so Date counts too.
    const sinceDate = Date.now() - Date.parse(reply.headers.get("Date") ?? "") || 0;
    const age = Math.max(sinceDate, 1000 * Number(reply.headers.get("Age")) || 0);
    const answer = { suggestions, items, version: reply.headers.get("Prefixmill-Version") };
    this.#cache.set(url, { answer, expires: Date.now() + 1000 * Number(maxAge) - age });
    if (this.#cache.size > MAX_CACHED) this.#cache.delete([...this.#cache.keys()][0]);
    return answer;
  }
}
