import { parse, type Root } from 'postcss';

export const CHARACTERS_IN_A_PIECE = 10_000;
const CUT = '@quayside-cut';
const RETURN = '\n  return ';

/**
 * The style compiler takes time quadratic in the number of selectors. So this compiles a stylesheet in pieces, and
 * joins the texts that they return. Nothing, on any fault or doubt.
 */
export function compileInPieces(source: string, compile: (css: string) => string): string | undefined {
  // PostCSS drops a byte order mark, and its offsets would be one short.
  if (/^[\uFEFF\uFFFE]/.test(source)) return undefined;
  try {
    const root = parse(source, { map: false });
    if (!endsCleanly(root)) return undefined;
    const { pieces, keyframes } = split(source, root);
    // An animation's name is scoped only if its keyframes are in the same text. So each piece declares them all, after the cut.
    const compiled = pieces.map((piece) => compile(`${piece}${CUT};${keyframes}`));
    const [first = '', ...others] = compiled;
    if (others.some((code) => code.startsWith('import '))) return undefined;
    // CSS comes out in JSON strings, which hold no line break. So only the cut could also be the author's text.
    if (compiled.some((code) => code.split(CUT).length !== 2)) return undefined;
    const texts = compiled.map((code) => {
      const text = code.slice(code.indexOf(RETURN) + RETURN.length, code.indexOf(CUT));
      return text.startsWith('[') ? `${text}"].join('')` : `${text}"`;
    });
    const [start, end] = [first.indexOf(RETURN) + RETURN.length, first.indexOf(';\n', first.indexOf(CUT))];
    return `${first.slice(0, start)}[${texts.join(', ')}].join('')${first.slice(end)}`;
  } catch {
    return undefined;
  }
}

/** Whether the last statement is finished, so that a cut after it is a statement of its own. */
function endsCleanly({ nodes, raws }: Root): boolean {
  const last = nodes.findLast(({ type }) => type !== 'comment');
  return last?.type === 'rule' || (last?.type === 'atrule' && Boolean(last.nodes ?? raws.semicolon));
}

/** Each cut follows a rule at the top level, where the compiler has nothing pending. */
function split(source: string, root: Root): { pieces: string[]; keyframes: string } {
  const names = new Set<string>();
  root.walkAtRules('keyframes', ({ params }) => void names.add(params));
  const cuts = [0];
  for (const node of root.nodes.slice(0, -1)) {
    const end = node.source?.end?.offset ?? 0;
    if (node.type === 'rule' && end - (cuts.at(-1) ?? 0) > CHARACTERS_IN_A_PIECE) cuts.push(end);
  }
  return {
    pieces: cuts.map((start, index) => source.slice(start, cuts[index + 1])),
    keyframes: [...names].map((name) => `@keyframes ${name}{}`).join(''),
  };
}
