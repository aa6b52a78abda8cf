import type { Class, ClassElement, Comment, Expression, Node, Program, Span } from 'oxc-parser';
import { firstAtOrAfter, positionAt } from '../../diagnostics/place.ts';
import { literalText, parseAnyScript } from '../../syntax/parse.ts';
import type { ClassMember, ComponentMetadata, MetadataDecorator, SourceRange, WireTarget } from './types.ts';
import { describeWire } from './wire.ts';

interface Script {
  source: string;
  comments: Comment[];
  commentEnds: number[];
}

/** Reads the class that a script exports as default. Any other script has empty metadata. */
export function readComponentMetadata(source: string): ComponentMetadata {
  const { program, comments } = parseAnyScript(source);
  const found = findDefaultClass(program);
  if (!found) return { decorators: [], classMembers: [] };

  const script = { source, comments, commentEnds: comments.map(({ end }) => end) };
  const members = new Map<string, ClassMember>();
  const wires: WireTarget[] = [];
  for (const element of found.declaration.body.body) {
    const member = describeMember(element, script);
    if (!member) continue;
    // A getter and its setter are one member, and the decorated half speaks for both.
    const other = members.get(member.name);
    members.set(member.name, other && !member.decorator ? { ...member, ...other } : { ...other, ...member });
    const call = decoratorOf(element);
    if (member.decorator === 'wire' && call?.type === 'CallExpression') {
      wires.push({ name: member.name, type: member.type, ...describeWire(call, program) });
    }
  }
  const classMembers = [...members.values()];
  return {
    decorators: groupByDecorator(classMembers, wires),
    classMembers,
    declarationLoc: rangeOf(found.statement, source),
    ...docBefore(found.statement, script),
  };
}

function findDefaultClass({ body }: Program): { declaration: Class; statement: Node } | undefined {
  const exported = body.find((statement) => statement.type === 'ExportDefaultDeclaration');
  if (exported?.declaration.type === 'ClassDeclaration')
    return { declaration: exported.declaration, statement: exported };
  if (exported?.declaration.type !== 'Identifier') return undefined;
  const { name } = exported.declaration;
  for (const statement of body) {
    const declaration = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (declaration?.type === 'ClassDeclaration' && declaration.id?.name === name)
      return { declaration, statement };
  }
  return undefined;
}

function describeMember(element: ClassElement, script: Script): ClassMember | undefined {
  if (element.type !== 'PropertyDefinition' && element.type !== 'MethodDefinition') return undefined;
  const { key, computed } = element;
  const name = key.type === 'Identifier' && !computed ? key.name : literalText(key);
  if (name === undefined || name === 'constructor') return undefined;

  const expression = decoratorOf(element);
  const callee = expression?.type === 'CallExpression' ? expression.callee : expression;
  const decorator = callee?.type === 'Identifier' ? { decorator: callee.name } : undefined;
  if (!decorator && name.startsWith('_')) return undefined;
  const type = element.type === 'MethodDefinition' && element.kind === 'method' ? 'method' : 'property';
  return { name, type, ...decorator, ...docBefore(element, script), loc: rangeOf(element, script.source) };
}

function decoratorOf(element: ClassElement): Expression | undefined {
  return 'decorators' in element ? element.decorators?.[0]?.expression : undefined;
}

function groupByDecorator(members: ClassMember[], wires: WireTarget[]): MetadataDecorator[] {
  const group = (decorator: 'api' | 'track'): MetadataDecorator => ({
    type: decorator,
    targets: members
      .filter((member) => member.decorator === decorator)
      .map(({ name, type }) => ({ name, type })),
  });
  const groups: MetadataDecorator[] = [group('api'), { type: 'wire', targets: wires }, group('track')];
  return groups.filter(({ targets }) => targets.length > 0);
}

/** The text of the JSDoc comment directly before a node, without its stars. */
function docBefore({ start }: Span, { source, comments, commentEnds }: Script): { doc?: string } {
  const comment = comments[firstAtOrAfter(commentEnds, start + 1) - 1];
  if (
    comment?.type !== 'Block' ||
    !comment.value.startsWith('*') ||
    /\S/.test(source.slice(comment.end, start))
  )
    return {};
  return {
    doc: comment.value
      .replace(/\r\n?/g, '\n')
      .replace(/^[ \t]*\* ?/gm, '')
      .trim(),
  };
}

function rangeOf(span: Span, source: string): SourceRange {
  const at = (offset: number): SourceRange['start'] => {
    const { line, column } = positionAt(source, offset);
    return { line, column: column - 1 };
  };
  return { start: at(span.start), end: at(span.end) };
}
