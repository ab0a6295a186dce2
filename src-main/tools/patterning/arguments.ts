// The settings of the overlay and yield figures, which LELE and SADP share.
import type { SettingList } from '../../db/mask-settings.ts';

/** Lines are printed, so that overlay changes spaces; or spaces are, so that it changes widths too. */
export const TONES = ['positive', 'negative'] as const;

export const YIELD_MODEL_SETTING = {
  yieldModel: { title: 'Yield model', help: 'JSON with the parameters of the yield estimate', type: 'file' },
} as const satisfies SettingList;

export const OVERLAY_SETTINGS = {
  overlay: {
    title: 'Overlay',
    help: 'the worst misalignment of two masks (default: a fifth of the half-pitch)',
    type: 'length',
    orZero: true,
  },
  tone: { title: 'Tone', help: 'positive (default) prints lines, negative prints spaces', type: TONES },
  ...YIELD_MODEL_SETTING,
} as const satisfies SettingList;
