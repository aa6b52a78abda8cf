/** A stretch of source. As in the LWC compiler's metadata, lines count from 1 and columns from 0. */
export interface SourceRange {
  start: { line: number; column: number };
  end: { line: number; column: number };
}

export type MemberType = 'property' | 'method';

export interface DecoratorTarget {
  name: string;
  type: MemberType;
}

export interface WireTarget extends DecoratorTarget {
  /** The adapter as written, and the module that it is imported from. */
  adapter?: { name: string; reference?: string };
  /** The reactive entries of the config: `{ id: '$recordId' }` gives `{ id: 'recordId' }`. */
  params?: Record<string, string>;
  /** The other entries. `value` is missing where it is not a literal or an import. */
  static?: Record<string, { type: string; value?: unknown }>;
}

export type MetadataDecorator =
  { type: 'api' | 'track'; targets: DecoratorTarget[] } | { type: 'wire'; targets: WireTarget[] };

export interface ClassMember extends DecoratorTarget {
  decorator?: string;
  doc?: string;
  loc: SourceRange;
}

/** What a script says about the class that it exports as default. */
export interface ComponentMetadata {
  decorators: MetadataDecorator[];
  classMembers: ClassMember[];
  declarationLoc?: SourceRange;
  doc?: string;
}

/** Where the bundle's code names a dependency: `code.slice(start, start + length)` is `name`. */
export interface ModuleImportLocation {
  name: string;
  location: { start: number; length: number };
}

export interface BundleMetadata extends ComponentMetadata {
  importLocations: ModuleImportLocation[];
}
