import { invalidResource } from '../../src/diagnostics/app-messages.ts';
import { DiagnosticError, messageOf } from '../../src/diagnostics/diagnostic.ts';
import { placed } from '../../src/diagnostics/place.ts';
import { isClutter } from '../../src/files/walk.ts';

const MOST_ENTRIES = 50_000;
const MOST_BYTES = 500_000_000;

/** The files of a zip. The limits are checked against its index, before anything is unpacked. */
export async function unzip(bytes: Uint8Array, file: string): Promise<Map<string, Uint8Array>> {
  const { unzipSync } = await import('fflate');
  const refuse = (reason: string, hint: string): never => {
    throw new DiagnosticError(placed(invalidResource(reason, hint), file));
  };
  const stepsOf = (name: string): string[] => name.split(/[\\/]/).filter((step) => step !== '.');
  try {
    let [entries, total] = [0, 0];
    unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (++entries > MOST_ENTRIES || (total += originalSize) > MOST_BYTES) {
          refuse(
            `it holds more than ${MOST_ENTRIES} files or ${MOST_BYTES / 1e6} MB`,
            'Split it, or serve it from elsewhere.',
          );
        }
        if (/^(?:[\\/]|[a-z]:)/i.test(name) || stepsOf(name).includes('..'))
          refuse(`its entry "${name}" leads out of it`, 'Pack it again, with relative paths.');
        return false;
      },
    });
    const unpacked = unzipSync(bytes, {
      filter: ({ name }) => !/[\\/]$/.test(name) && !stepsOf(name).some(isClutter),
    });
    return new Map(Object.entries(unpacked).map(([name, content]) => [stepsOf(name).join('/'), content]));
  } catch (error) {
    if (error instanceof DiagnosticError) throw error;
    return refuse(messageOf(error), 'Pack it again as a plain zip.');
  }
}
