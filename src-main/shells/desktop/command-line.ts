import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { deckNamed } from '../../formats/rules/presets.ts';
import type { FileKind } from '../../runtime/workbench/given-files.ts';
import type { LaunchFlags } from '../../runtime/workbench/protocol.ts';
import { serveOptions } from '../cli/program.ts';
import { absolute } from '../common/start-arguments.ts';
import type { StartArguments } from '../common/start-arguments.ts';

export interface Launch {
  start: StartArguments;
  /** The files named with no flag, but for the library. The page treats them as if dropped on it. */
  files: string[];
}

/** Unknown flags pass, since they may be Chromium's. Unpackaged, the first plain word is the application's folder. */
export function readCommandLine(argv: string[], isPackaged: boolean): Launch {
  const command = new Command().helpOption(false).allowUnknownOption().allowExcessArguments().exitOverride();
  for (const option of serveOptions()) command.addOption(option);
  const { library, demo, lef, gds, def, rules, layerMap } = command
    .parse(argv.slice(1), { from: 'user' })
    .opts<StartArguments>();
  const words = command.args
    .filter((word) => !word.startsWith('-'))
    .slice(isPackaged ? 0 : 1)
    .map(asPath);
  const named = library ?? words.find((word) => /\.swlib$/i.test(word));
  return {
    start: absolute({ library: named, demo, lef, gds, def, rules, layerMap }),
    files: words.filter((word) => word !== named).map((word) => resolve(word)),
  };
}

/** A Linux file manager may name a file by its URL. */
const asPath = (word: string): string => (word.startsWith('file://') ? fileURLToPath(word) : word);

/** All of a launch, for the instance that already runs. */
export function handoverOf({ start, files }: Launch): { files: string[]; flags: LaunchFlags } {
  const { library, lef, gds, def, rules, layerMap, demo } = start;
  const deck = deckNamed(rules);
  const named = { library, lef, gds, def, rules: deck ? undefined : rules, layerMap };
  const kinds = Object.entries(named).flatMap(([kind, paths = []]) =>
    [paths].flat().map((path) => [resolve(path), kind as FileKind] as const),
  );
  return {
    files: [...kinds.map(([path]) => path), ...files],
    flags: { kinds: Object.fromEntries(kinds), ...(deck && { rules: deck }), ...(demo && { demo }) },
  };
}
