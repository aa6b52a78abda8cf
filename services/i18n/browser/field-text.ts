// Runs in the browser, inside the base components. This folder imports nothing from the rest.
export { dateTimeParsers } from './dates.ts';
export { decimalSeparator, digitWriter, groupingSeparator, numberReader } from './numbers.ts';
