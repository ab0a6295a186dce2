/**
 * Model lengths are integers in units of 1/400 nm. That holds every LEF database unit (down to 1/20000 and
 * 1/16000 µm), the GDSII units in use (0.1 nm, 0.25 nm), and the half of an odd wire width.
 */
export const PER_NM = 400;
export const PER_MICRON = 1000 * PER_NM;

export const fromNm = (nm: number): number => Math.round(nm * PER_NM) + 0;
export const toNm = (length: number): number => length / PER_NM + 0;

/** Whether `value` is a whole number, but for floating-point noise. */
export const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-4;

/** A length in µm, with all its digits and no more. */
export const microns = (length: number): string => (length / PER_MICRON + 0).toFixed(8).replace(/\.?0+$/, '');

export const floorTo = (value: number, grid: number): number => Math.floor(value / grid) * grid + 0;
export const ceilTo = (value: number, grid: number): number => Math.ceil(value / grid) * grid + 0;

export const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));
