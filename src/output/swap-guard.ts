import { takeOverAndUndo } from './swap.ts';

// A process of its own, which outlives one that is killed in the middle of a swap, and undoes that swap.

process.stdin.on('close', () => takeOverAndUndo(process.argv[2] ?? '')).resume();
