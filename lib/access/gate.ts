import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { phrase } from '../core/phrase';
import { SpokenError } from '../core/spoken';
import { log } from '../log';
import { asOutage, type Database } from '../records/database';
import { ROLE_SCOPES, storedUsername, type Caller, type Role } from '../roles/roles';
import { openAuth, type Auth } from './auth';
import { throttled } from './throttle';
import { callerOfToken, digestOf } from './tokens';
import { userSchema, type NewUser } from './user';
import { addUser, oneClickUser } from './users';

/** A database that takes longer than this to say who is calling is treated as away. */
const PATIENCE_MS = 1500;
const MOST_REMEMBERED = 200;
const LOOPBACK = /^((::ffff:)?127\.|::1$|$)/;

export interface GateOptions {
  /** Signs this station's cookies. It is not in the database, so a backup opens no session. */
  secret: string;
  /** The station is reached over TLS. */
  secure: boolean;
  /** The rig is simulated and on loopback. Nowhere else is a simulated account let in. */
  oneClick: boolean;
}

interface Session {
  caller: Caller;
  expiresAt: Date;
}

/** Lets people in, and says who a request is from. Signing in or out gives the `Set-Cookie` lines for the browser. */
export class Gate {
  readonly oneClick: boolean;
  private readonly auth: Auth;
  private readonly kiosk: string;
  private readonly remembered = new Map<string, Session>();
  private invitation: { digest: string; onlyFirst: boolean } | null = null;

  constructor(
    private readonly database: Database,
    { secret, secure, oneClick }: GateOptions,
  ) {
    this.auth = openAuth(database, secret, secure);
    this.oneClick = oneClick;
    this.kiosk = `kiosk-${digestOf(`kiosk ${secret}`).slice(0, 16)}`;
  }

  async identify(headers: Headers): Promise<Caller | null> {
    const [, token] = /^Bearer +(\S+)$/i.exec(headers.get('authorization') ?? '') ?? [];
    const caller = await (token ? callerOfToken(this.database, token) : this.recognise(headers));
    return caller?.simulated && !this.oneClick ? null : caller;
  }

  async signIn(username: string, password: string, address: string): Promise<string[]> {
    const kinds = this.oneClick ? [false, true] : [false];
    // Every kiosk calls its own station from the same loopback address.
    const place = LOOPBACK.test(address) ? this.kiosk : address;
    return throttled(this.database, { name: username, place }, async () => {
      for (const stored of kinds.map((simulated) => storedUsername(username, simulated))) {
        const disabled = await this.database.prisma.user.count({ where: { username: stored, active: false } });
        const cookies = await this.auth.signIn(disabled ? '\n' : stored, password);
        if (cookies) return cookies;
      }
      // The name is left out, because it may be a password typed in the wrong box.
      log.warn({ address }, 'sign-in refused');
      throw new SpokenError('unauthenticated', phrase('access.badgePinName'));
    });
  }

  async signInAs(role: Role): Promise<string[]> {
    if (!this.oneClick) throw new SpokenError('forbidden', phrase('access.oneClickSign'));
    return this.auth.signInAs((await oneClickUser(this.database, role)).id);
  }

  signOut(headers: Headers): Promise<string[]> {
    this.remembered.delete(headers.get('cookie') ?? '');
    return this.auth.signOut(headers);
  }

  /** A key that makes one administrator. It dies with this process, and with `onlyFirst` once the plant has any. */
  invite(onlyFirst: boolean): string {
    const key = randomBytes(24).toString('base64url');
    this.invitation = { digest: digestOf(key), onlyFirst };
    return key;
  }

  async accept(key: string, user: Omit<NewUser, 'role'>): Promise<string[]> {
    const { invitation, database } = this;
    if (invitation?.digest !== digestOf(key)) throw new SpokenError('forbidden', phrase('access.setUpLink'));
    this.invitation = null;
    const actor = { name: '(set-up link)', simulated: false };
    const { id } = await addUser(database, actor, { ...user, role: 'administrator' }, invitation.onlyFirst).catch(
      (error: unknown) => {
        this.invitation = invitation;
        throw error;
      },
    );
    return this.auth.signInAs(id);
  }

  /** With the database away, whoever was signed in stays so: the operator must still see the run, and be able to abort it. */
  private async recognise(headers: Headers): Promise<Caller | null> {
    const cookie = headers.get('cookie');
    if (!cookie) return null;
    const known = this.remembered.get(cookie);
    const lookup = this.lookUp(cookie, headers);
    if (!known || known.expiresAt < new Date()) return lookup;
    return Promise.race([lookup.catch(() => known.caller), sleep(PATIENCE_MS, known.caller, { ref: false })]);
  }

  private async lookUp(cookie: string, headers: Headers): Promise<Caller | null> {
    const found = await this.auth.session(headers).catch((error: unknown) => {
      throw asOutage(error) ?? new SpokenError('database', phrase('access.databaseCannotReached'));
    });
    this.remembered.delete(cookie);
    if (!found) return null;
    const { name, role, simulated, active } = userSchema.parse(found.user);
    if (!active) return null;
    const caller = { name, role, simulated, scopes: ROLE_SCOPES[role] };
    this.remembered.set(cookie, { caller, expiresAt: found.expiresAt });
    if (this.remembered.size > MOST_REMEMBERED) this.remembered.delete([...this.remembered.keys()][0]);
    return caller;
  }
}
