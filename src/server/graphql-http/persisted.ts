import { hash } from 'node:crypto';
import { GraphQLError } from 'graphql';
import { LRUCache } from 'lru-cache';
import { badInput, ClientError } from '../../graphql/errors.ts';
import { hasAccess, staleTokenOf, type Viewer } from '../../graphql/viewer.ts';
import { badRequest } from './call.ts';
import type { Manifest } from './manifest.ts';
import { isRecord, type Params } from './params.ts';

const CAPACITY = 2_000_000;
const UNKNOWN_ID = 'No trusted document has this id';

const persistedQueryIn = ({ extensions }: Params): unknown =>
  isRecord(extensions) ? extensions.persistedQuery : undefined;

/** Relay's name for it, Code Generator's, and Apollo's. */
function idIn(sent: Params): string | undefined {
  const id = sent.doc_id ?? sent.documentId ?? Object(persistedQueryIn(sent)).sha256Hash;
  return typeof id === 'string' || typeof id === 'number' ? String(id) : undefined;
}

/** The answer that makes a client send the whole query. Clients match on both strings. */
function notRegistered(): GraphQLError {
  return new GraphQLError('PersistedQueryNotFound', { extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' } });
}

function notTrusted(id: string | undefined): ClientError {
  const cause = id === undefined ? 'This operation is not one of the trusted documents' : UNKNOWN_ID;
  return new ClientError('FORBIDDEN', `${cause} (GIMLET_TRUSTED_DOCUMENTS). Any other needs the rights of an editor.`);
}

/**
 * Finds the text for an id: in the manifest, or among the queries that clients have registered by their hashes.
 * Yoga's plugins for this would run after the shortcut, and so keep every such request from it.
 */
export class PersistedQueries {
  private readonly trustedTexts: Set<unknown>;
  private readonly registered = new LRUCache<string, string>({
    maxSize: CAPACITY,
    sizeCalculation: (query) => query.length + 200,
  });

  constructor(private readonly manifest: Manifest | undefined) {
    this.trustedTexts = new Set(manifest?.values());
  }

  /** The text that a request would run, whoever sent it. */
  textOf(sent: Params): unknown {
    const id = idIn(sent) ?? '';
    return this.manifest?.get(id) ?? (sent.query || this.registered.get(id));
  }

  /** Fills in the query, or throws. For an unknown id it returns the answer, since a plugin may yet know it. */
  resolve(sent: Params, viewer: Viewer): Error | undefined {
    const id = idIn(sent);
    const persisted = this.isTrusted(id, sent, viewer) ? undefined : persistedQueryIn(sent);
    if (persisted != null) return this.resolveHash(persisted, sent);
    if (id !== undefined && !sent.query) return badRequest(`${UNKNOWN_ID} (GIMLET_TRUSTED_DOCUMENTS).`, 400);
    delete sent.doc_id;
    delete sent.documentId;
    return undefined;
  }

  /** Apollo's automatic persisted queries. */
  private resolveHash(persisted: unknown, sent: Params): Error | undefined {
    const sentHash = isRecord(persisted) && persisted.version === 1 && persisted.sha256Hash;
    if (typeof sentHash !== 'string') throw badInput('persistedQuery needs "version": 1 and a "sha256Hash".');
    if (typeof sent.query !== 'string' || sent.query === '') {
      sent.query = this.registered.get(sentHash);
      return sent.query === undefined ? notRegistered() : undefined;
    }
    if (hash('sha256', sent.query) !== sentHash) throw badInput('sha256Hash is not the hash of the query.');
    this.registered.set(sentHash, sent.query);
    return undefined;
  }

  private isTrusted(id: string | undefined, sent: Params, viewer: Viewer): boolean {
    const { manifest } = this;
    // GraphiQL's page is asked for with neither.
    if (!manifest || (id === undefined && sent.query == null)) return false;
    sent.query = manifest.get(id ?? '') ?? sent.query;
    if (this.trustedTexts.has(sent.query)) return true;
    if (!hasAccess(viewer, 'EDITOR')) throw staleTokenOf(viewer) ?? notTrusted(id);
    return false;
  }
}
