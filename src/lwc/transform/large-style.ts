import { parse } from 'postcss';

const CHARACTERS_IN_A_PIECE = 10_000;
const CUT = '@quayside-cut';
const RETURN = '\n  return ';

/**
 * The style compiler takes time quadratic in the number of selectors. So this compiles a stylesheet in pieces, and
 * joins the texts that they return. Nothing, on any fault or doubt.
 */
export function compileInPieces(source: string, compile: (css: string) => string): string | undefined {
  if (source.includes(CUT) || !/[};/]$/.test(source.trimEnd())) return undefined;
  try {
    const { pieces, keyframes } = split(source);
    // An animation's name is scoped only if its keyframes are in the same text. So each piece declares them all, after the cut.
    const compiled = pieces.map((piece) => compile(`${piece}${CUT};${keyframes}`));
    const [first = '', ...others] = compiled;
    if (others.some((code) => code.startsWith('import '))) return undefined;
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

/** Each cut follows a rule at the top level, where the compiler has nothing pending. */
function split(source: string): { pieces: string[]; keyframes: string } {
  const root = parse(source, { map: false });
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
