/** LWC's levels: 0 fatal, 1 error, 2 warning, 3 log. */
export type DiagnosticLevel = 0 | 1 | 2 | 3;

export const FATAL = 0;
export const ERROR = 1;
export const WARNING = 2;
export const LOG = 3;

const FIRST_OWN_CODE = 2000;

/** A place in a file. Lines and columns both count from 1. */
export interface Position {
  line: number;
  column: number;
}

export interface Diagnostic {
  /** Below 2000 the code is LWC's own; from 2000 on it is Quayside's. */
  code: number;
  /** Set where the code is TypeScript's instead. */
  origin?: 'typescript';
  message: string;
  level: DiagnosticLevel;
  /** The key of an in-memory file, or the absolute path of a file on disk. */
  filename?: string;
  location?: Position;
  /** The offending line, with a caret under the column. */
  frame?: string;
  /** What to do about it. */
  hint?: string;
}

export function isError(diagnostic: Diagnostic): boolean {
  return diagnostic.level <= ERROR;
}

/** Whether one of LWC's compilers said it. */
export function isFromLwc({ code, origin }: Diagnostic): boolean {
  return !origin && code < FIRST_OWN_CODE;
}

/** Carries diagnostics out of code that cannot go on. It reads as the first of them. */
export class DiagnosticError extends Error {
  override readonly name = 'DiagnosticError';
  readonly diagnostics: Diagnostic[];
  readonly code: number;
  readonly level: DiagnosticLevel;
  readonly filename: string | undefined;
  readonly location: Position | undefined;

  constructor(first: Diagnostic, ...others: Diagnostic[]) {
    super(first.message);
    this.diagnostics = [first, ...others];
    this.code = first.code;
    this.level = first.level;
    this.filename = first.filename;
    this.location = first.location;
  }
}

/** Throws the errors among `diagnostics`, if there are any. */
export function throwErrors(diagnostics: Diagnostic[]): void {
  const [first, ...others] = diagnostics.filter(isError);
  if (first) throw new DiagnosticError(first, ...others);
}

export function messageOf(error: unknown): string {
  const { message } = (error ?? {}) as { message?: unknown };
  return typeof message === 'string' ? message : String(error);
}
