/** Where `part` starts in `text`. Nothing, unless it stands there exactly once. */
export function onlyPlaceOf(part: string, text: string): number | undefined {
  const first = text.indexOf(part);
  return first === -1 || text.includes(part, first + 1) ? undefined : first;
}
