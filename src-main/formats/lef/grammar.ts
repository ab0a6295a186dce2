// What the parser must know of LEF's statements to find where each one ends.
const words = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** The blocks that each block may hold; "" is the file. */
export const BLOCKS_IN: ReadonlyMap<string, ReadonlySet<string>> = new Map([
  ['', words('UNITS PROPERTYDEFINITIONS LAYER VIA VIARULE NONDEFAULTRULE SITE MACRO SPACING')],
  ['NONDEFAULTRULE', words('LAYER VIA SPACING')],
  ['MACRO', words('PIN OBS DENSITY TIMING')],
  ['PIN', words('PORT')],
]);
/** Blocks that are passed over up to their end. */
export const OPAQUE = words('ARRAY IRDROP NOISETABLE CORRECTIONTABLE BEGINEXT');
export const NAMED = words('LAYER VIA VIARULE NONDEFAULTRULE SITE MACRO PIN ARRAY');
/** These close with END alone. */
export const BARE_END = words('PORT OBS DENSITY');
/** They follow the name of a via or a via rule, and have no ";". */
export const VIA_FLAGS = words('DEFAULT GENERATE GENERATED TOPOFSTACKONLY');
export const MACRO_BLOCKS = words('MACRO PIN PORT OBS');
export const ONLY_IN_MACROS = words('PIN PORT OBS RECT POLYGON PATH SIZE');

const STATEMENT_KEYWORDS = words(
  'END MACRO PIN PORT OBS RECT POLYGON PATH VIA USE DIRECTION SIZE ORIGIN FOREIGN SYMMETRY FIXEDMASK SITE ' +
    'UNITS DATABASE MANUFACTURINGGRID TYPE PITCH OFFSET PROPERTY PROPERTYDEFINITIONS',
);
/** These start a statement too, unless they stand in one of `RULES_WITH_CLAUSES`. */
const RULE_CLAUSES = words('WIDTH SPACING SPACINGTABLE AREA MASK LAYER CLASS');
const RULES_WITH_CLAUSES = /SPACING|ENCLOS|MINIMUMCUT|PROTRUSION|DENSITY|^ANTENNA|^(RECT|POLYGON|PATH|VIA|LAYER)$/;

/** Whether a statement has lost its ";", if it runs on into a line that starts with `word`. */
export const cannotContinue = (keyword: string, word: string): boolean =>
  STATEMENT_KEYWORDS.has(word) || (RULE_CLAUSES.has(word) && !RULES_WITH_CLAUSES.test(keyword));
