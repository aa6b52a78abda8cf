// A process of its own, which prints the depth of the syntax tree of the script on its standard input.
import { text } from 'node:stream/consumers';
import { type Node, parseSync } from 'oxc-parser';
import { childrenOf } from './parse.ts';

const { program } = parseSync(process.argv[2] ?? '', await text(process.stdin), { preserveParens: false });
let depth = 0;
for (let level: Node[] = [program]; level.length > 0; level = level.flatMap(childrenOf)) depth++;
process.stdout.write(String(depth));
