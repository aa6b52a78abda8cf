/** Wraps `compute` so that it runs once for each key. The results live as long as the wrapper. */
export function remember<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.get(key);
    if (value !== undefined || known.has(key)) return value as Value;
    const computed = compute(key);
    known.set(key, computed);
    return computed;
  };
}

/** Wraps `compute` so that it runs on first use only. */
export function once<Value>(compute: () => Value): () => Value {
  const remembered = remember(compute);
  return () => remembered(undefined);
}

/**
 * Like `remember`, but the value is computed again when the text for its key has changed. The text is read on every
 * call.
 */
export function rememberByText<Value>(
  read: (key: string) => string | undefined,
  compute: (key: string, text: string | undefined) => Value,
): (key: string) => Value {
  const known = new Map<string, { text: string | undefined; value: Value }>();
  return (key) => {
    const [text, last] = [read(key), known.get(key)];
    if (last && last.text === text) return last.value;
    const value = compute(key, text);
    known.set(key, { text, value });
    return value;
  };
}
