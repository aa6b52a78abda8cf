export interface Timing {
  name: string;
  milliseconds: number;
}

/** The time during which at least one of its calls was under way. */
export class Stopwatch {
  milliseconds = 0;
  #open = 0;
  #since = 0;

  run<Result>(action: () => Result): Result {
    if (this.#open++ === 0) this.#since = performance.now();
    let result: Result | undefined;
    try {
      return (result = action());
    } finally {
      if (result instanceof Promise) void result.then(this.#stop, this.#stop);
      else this.#stop();
    }
  }

  readonly #stop = (): void => {
    if (--this.#open === 0) this.milliseconds += performance.now() - this.#since;
  };
}

/** The time of each phase of a build. A phase lasts until the next one begins. */
export class Phases {
  readonly #totals = new Map<string, number>();
  #current: string | undefined;
  #since = 0;

  begin(name: string | undefined): void {
    const now = performance.now();
    if (this.#current)
      this.#totals.set(this.#current, (this.#totals.get(this.#current) ?? 0) + now - this.#since);
    [this.#current, this.#since] = [name, now];
  }

  end(): Timing[] {
    this.begin(undefined);
    return [...this.#totals].map(([name, milliseconds]) => ({ name, milliseconds }));
  }
}
