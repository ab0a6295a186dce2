// The renderer's files, and the headers that confine it, alike in both shells.
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { inPackage } from '../../base/root.ts';

/** The build, whether this module runs from the source or from the build. */
const FOLDER = inPackage('dist/renderer/');

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src 'self'",
  "connect-src 'self'",
  "img-src 'self' blob: data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

export const SECURITY_HEADERS = {
  'Content-Security-Policy': POLICY.join('; '),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** The build's names are plain. With no escape, backslash or leading dot, a path cannot leave the folder. */
const PLAIN_PATH = /^(\/[\w-][\w.-]*)+$/;

export interface PageFile {
  status: number;
  type: string;
  body: Buffer | string;
}

const NOT_FOUND: PageFile = { status: 404, type: 'text/plain; charset=utf-8', body: 'Not found.\n' };

/** The answer to a request for the path of a URL. */
export async function pageFile(pathname: string): Promise<PageFile> {
  const path = pathname === '/' ? '/index.html' : pathname;
  const type = TYPES[extname(path)];
  if (!type || !PLAIN_PATH.test(path)) return NOT_FOUND;
  return readFile(new URL(`.${path}`, FOLDER)).then(
    (body) => ({ status: 200, type, body }),
    () => NOT_FOUND,
  );
}
