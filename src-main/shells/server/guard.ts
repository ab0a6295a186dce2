// Who may ask the server for what.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** Any port, since a tunnel may change it. Any other name could be a stranger's that resolves to this machine. */
const LOOPBACK = /^(?:localhost|127\.0\.0\.1|\[::1\])(?::(\d+))?$/i;

const newSecret = (): string => randomBytes(24).toString('hex');
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
const matches = (given: string, secret: string): boolean => timingSafeEqual(digest(given), digest(secret));

/** Why a request is not from Sidewall's own page on this machine, if it is not. */
export function foreignOrigin({ headers: { host = '', origin } }: IncomingMessage): string | undefined {
  if (!LOOPBACK.test(host)) return 'Sidewall answers only as localhost. From another machine, use an ssh tunnel.';
  if (origin !== undefined && origin !== `http://${host}`) return 'Sidewall answers only its own page.';
  return undefined;
}

export class Credentials {
  readonly token = newSecret();
  /** Browsers send a cookie to every port of a host, so it holds a secret of its own, good only for the page's files. */
  private readonly pageKey = newSecret();

  isToken(given: string): boolean {
    return matches(given, this.token);
  }

  opensApi({ headers }: IncomingMessage): boolean {
    return matches(headers.authorization ?? '', `Bearer ${this.token}`);
  }

  opensPage(request: IncomingMessage): boolean {
    const cookies = request.headers.cookie?.split(/;\s*/) ?? [];
    return cookies.some((cookie) => matches(cookie, this.cookie(request))) || this.opensApi(request);
  }

  /** Named by the port that the browser sees, so that two servers do not replace each other's. */
  cookie({ headers }: IncomingMessage): string {
    return `sidewall-${LOOPBACK.exec(headers.host ?? '')?.[1] ?? 80}=${this.pageKey}`;
  }
}
