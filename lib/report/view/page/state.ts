// All that the reader has chosen, which is kept in the address after the #. So a view can be
// shared or reloaded, and Back undoes a step.

/** `undefined` or an empty text returns a key to its default. */
export type Changes = Readonly<Record<string, string | undefined>>;

interface Follower {
  readonly show: () => void;
  /** Those that it read last time. */
  keys: Set<string>;
}

function fromAddress(): URLSearchParams {
  return new URLSearchParams(location.hash.slice(1));
}

export class ViewState {
  private values = fromAddress();
  private readonly followers: Follower[] = [];
  private running: Follower | undefined;

  constructor() {
    addEventListener('popstate', () => {
      this.adopt(fromAddress());
    });
  }

  get(key: string): string | undefined {
    this.running?.keys.add(key);
    const value = this.values.get(key);
    return value === null || value === '' ? undefined : value;
  }

  addressWith(changes: Changes): string {
    const entries = Object.entries({ ...Object.fromEntries(this.values), ...changes });
    return `#${new URLSearchParams(entries.filter(([, value]) => value) as string[][]).toString()}`;
  }

  /** For a setting, which Back passes over. */
  adjust(changes: Changes): void {
    history.replaceState(null, '', this.addressWith(changes));
    this.adopt(fromAddress());
  }

  /** For a step, which Back undoes. */
  go(changes: Changes): void {
    if (this.addressWith(changes) !== this.addressWith({})) history.pushState(null, '');
    this.adjust(changes);
  }

  /** Runs `show` now, and again whenever a key that it read changes. */
  follow(show: () => void): void {
    const follower = { show, keys: new Set<string>() };
    this.followers.push(follower);
    this.run(follower);
  }

  private run(follower: Follower): void {
    follower.keys = new Set();
    this.running = follower;
    try {
      follower.show();
    } finally {
      this.running = undefined;
    }
  }

  private adopt(values: URLSearchParams): void {
    const before = this.values;
    this.values = values;
    for (const follower of this.followers) {
      if ([...follower.keys].some((key) => before.get(key) !== values.get(key))) this.run(follower);
    }
  }
}
