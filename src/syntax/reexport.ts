/** A module that stands for another. `from` is a string literal. */
export function reexport(from: string, hasDefault: boolean): string {
  return `export * from ${from};\n${hasDefault ? `export { default } from ${from};\n` : ''}`;
}
