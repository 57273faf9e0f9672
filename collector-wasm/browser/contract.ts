/**
 * What the loader and the runtime know of each other.
 *
 * A cached loader may start the runtime of a later release, so these types may gain optional
 * members and must not otherwise change.
 */

export interface Settings {
  /** The scorer's `/v1/` folder, with the final slash. */
  base: string;
  sitekey: string;
  /** Keep a random id in the page's own storage. */
  deviceKey?: Switch;
  /** Hash how the browser draws a canvas and which fonts it has. */
  probe?: Switch;
  /** Follow the tab from page to page. */
  navigation?: Switch;
  /** The latest claim of whose tab this is, which the loader may replace. Empty for nobody's. */
  account?: string | null;
  /** "required" holds everything back until `kinesic.consent(true)`. */
  consent?: string;
}

/** An option, or an attribute as the page wrote it. */
export type Switch = boolean | string;

/** What was true when an event happened, and may not be by the time that it is measured. */
export interface Context {
  /** The field that the event happened in. */
  target?: Element;
  path?: EventTarget[];
  /** The field is secret, or the pointer is over a secret element that is no field. */
  secret?: boolean;
  box?: DOMRect;
  /** How much of the page shows, without its zoom. */
  viewportHeight?: number;
  scrollY?: number;
  hidden?: boolean;
}

export type Observer = (event: Event, context: Context) => void;

export interface Runtime {
  observe: Observer;
  /** Whether a token made now would be valid. */
  ready(): boolean;
  /** Asks for a ticket at once. Resolves when that has succeeded or failed. */
  connect(): Promise<void>;
  /** Empty with no ticket. `prefilled` holds the fields filled before the loader ran. */
  token(
    action: unknown,
    form: HTMLFormElement | undefined,
    prefilled: WeakSet<Element>,
    puzzle?: string | null,
  ): string;
  /** Gives the form an input whose value is `take()`. It stays only if a submit's `token` is given. */
  showField(form: HTMLFormElement, name: string, take: () => string, token?: string): void;
  /** Starts on a proof of work. Resolves when a token should be made; `undefined` if that is now. */
  work?(puzzle: string): Promise<void> | undefined;
  records(): Promise<unknown[]>;
  /** Says that the settings' `account` has changed. */
  account?(): void;
}

/**
 * The runtime module's exports. `prefetched` is the core as the loader's own build names it.
 * `consent` aborts when it is withdrawn, and that runtime is then never used again.
 */
export interface RuntimeModule {
  start: (settings: Settings, prefetched?: Prefetched, consent?: AbortSignal) => Promise<Runtime>;
}

export interface Prefetched {
  build: string;
  response: Promise<Response>;
}

/** `window.kinesic`. */
export interface Kinesic {
  /**
   * A token for one request. Never rejects: it is empty if none could be had within 3 s. Given a
   * challenge's `work.puzzle`, it first does the proof of work.
   */
  token(action?: string, options?: { work?: string | null }): Promise<string>;
  /** For code that cannot wait. It is empty until the collector is ready. */
  tokenNow(action?: string): string;
  /** The visit's records, as the scorer gets them. */
  inspect(): Promise<Inspection>;
  /** `true` starts collecting. `false` stops it, and forgets all that the page holds. */
  consent(given: boolean): void;
  /** Ties the tab to the account of a claim that the backend signed. `null` unties it. */
  account(claim: string | null): void;
}

export interface Inspection {
  /** Whether a token made now would be valid. */
  ready: boolean;
  records: unknown[];
}
