/** Whether a script, which may still have its types, imports from `lwc`. */
export function importsEngine(source: string): boolean {
  return /\bfrom\s*['"]lwc['"]/.test(source);
}
