/** A value as text for a cache key, the same wherever the project is checked out. */
export function portableKey(value: unknown, projectDir: string): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (typeof item === 'string') return item.replaceAll(projectDir, '<project>');
    if (item instanceof Map) return [...(item as Map<unknown, unknown>)];
    return item instanceof RegExp ? { pattern: String(item) } : item;
  });
}
