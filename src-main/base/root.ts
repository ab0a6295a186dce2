/** A file of the package. The source's `base/` and the build's `main/` are equally deep, so this serves both. */
export const inPackage = (path: string): URL => new URL(`../../${path}`, import.meta.url);
