import type { Class, Program } from 'oxc-parser';
import { hasPrivateMembers, Mask } from '../../syntax/masked-members.ts';
import { offsetsOf, parseScript, visitAround } from '../../syntax/parse.ts';
import { ancestryOf, classesIn, isPlain } from '../../syntax/plain-classes.ts';
import type { TransformJob } from './job.ts';

/**
 * The official compiler turns the fields of every class into assignments, which only a component needs. And it
 * refuses private methods and static blocks. This masks what it must not touch. Nothing, if there is no such thing.
 */
export function maskClasses({ source, plainImports }: TransformJob): Mask | undefined {
  const { program, errors } = parseScript(source);
  if (errors.length > 0) return undefined;
  const classes = classesIn(program, source).map(({ node, ancestors }) => ({
    node,
    isPlain: isPlain(ancestryOf(node, ancestors), plainImports),
  }));
  // An inner class may use an outer one's private names, so they are masked in all classes or in none.
  const masksPrivateNames =
    checksBrand(program, source) ||
    classes.some((each) => hasPrivateMembers(each.node) && (each.isPlain || isRefused(each.node)));

  const mask = new Mask(source);
  if (masksPrivateNames) mask.privateNames(program);
  for (const each of classes) {
    if (each.isPlain || isRefused(each.node) || (masksPrivateNames && hasPrivateMembers(each.node)))
      maskMembers(each.node, each.isPlain, mask);
  }
  return mask.edited.hasChanged() ? mask : undefined;
}

/** A component's static fields stay in the class too, since they may use its private names, and run between its blocks. */
function maskMembers({ body }: Class, isPlainClass: boolean, mask: Mask): void {
  for (const member of body.body) {
    if (member.type === 'StaticBlock') mask.staticBlock(member);
    if (member.type !== 'PropertyDefinition' || member.decorators.length > 0) continue;
    if (isPlainClass || member.static) mask.field(member);
    else if (member.key.type === 'PrivateIdentifier') mask.assignedPrivateField(member);
  }
}

function isRefused({ body }: Class): boolean {
  const isDecoratedPrivate = body.body.some(
    (member) => 'key' in member && member.key.type === 'PrivateIdentifier' && member.decorators.length > 0,
  );
  return (
    !isDecoratedPrivate &&
    body.body.some(
      (member) =>
        member.type === 'StaticBlock' ||
        (member.type === 'MethodDefinition' && member.key.type === 'PrivateIdentifier'),
    )
  );
}

/** Whether the script has `#name in object`. */
function checksBrand(program: Program, source: string): boolean {
  let found = false;
  visitAround(
    program,
    offsetsOf(/#/g, source),
    (node) => (found ||= node.type === 'BinaryExpression' && node.left.type === 'PrivateIdentifier'),
  );
  return found;
}
