import { once } from '../memo/remember.ts';

// CLDR 48's parent locales, which Intl does not expose: each parent, and the locales that inherit from it.
const CHILDREN = {
  'en-001': regionsOf(
    'en',
    `150 AG AI AU BB BM BS BW BZ CC CK CM CX CY DG DM ER FJ FK FM GB GD GG GH GI GM GS GY HK ID IE IL IM IN IO
     JE JM KE KI KN KY LC LR LS MG MO MS MT MU MV MW MY NA NF NG NR NU NZ PG PK PN PW RW SB SC SD SG SH SL SS SX
     SZ TC TK TO TT TV TZ UG VC VG VU WS ZA ZM ZW`,
  ),
  'en-150': regionsOf('en', 'AT BE CH CZ DE DK EE ES FI FR GE HU IT LT LV NL NO PL PT RO SE SI SK UA'),
  'en-IN': ['hi-Latn'],
  'es-419': regionsOf('es', 'AR BO BR BZ CL CO CR CU DO EC GT HN JP MX NI PA PE PR PY SV US UY VE'),
  'fr-HT': ['ht'],
  no: ['nb', 'nn'],
  'pt-PT': regionsOf('pt', 'AO CH CV FR GQ GW LU MO MZ ST TL'),
  'zh-Hant-HK': ['zh-Hant-MO'],
};

function regionsOf(language: string, regions: string): string[] {
  return regions.split(/\s+/).map((region) => `${language}-${region}`);
}

const parents = once(
  () =>
    new Map(
      Object.entries(CHILDREN).flatMap(([parent, children]) => children.map((child) => [child, parent])),
    ),
);

/** The parent of a canonical locale, where that is not simply the locale without its last subtag. */
export function parentLocale(locale: string): string | undefined {
  return parents().get(locale);
}
