import { takeOverAndUndo } from './swap.ts';

// The entry of the guard process. If the build is killed in the middle of a swap, this process undoes the swap.

process.stdin.on('close', () => takeOverAndUndo(process.argv[2] ?? '')).resume();
