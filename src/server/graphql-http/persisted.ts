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
export function idIn(sent: Params): string | undefined {
  const id = sent.doc_id ?? sent.documentId ?? Object(persistedQueryIn(sent)).sha256Hash;
  return typeof id === 'string' || typeof id === 'number' ? String(id) : undefined;
}

/** The answer to a request that still has only an id. */
export function missOf(sent: Params): Error | undefined {
  if (sent.query || idIn(sent) === undefined) return undefined;
  if (persistedQueryIn(sent) == null) return badRequest(`${UNKNOWN_ID} (GIMLET_TRUSTED_DOCUMENTS).`, 400);
  // This makes a client send the whole query. Clients match on both strings.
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

  /** Fills in the query, if it is known. Throws if the viewer may not run it. */
  fillIn(sent: Params, viewer: Viewer): void {
    const id = idIn(sent);
    sent.query = this.manifest?.get(id ?? '') ?? sent.query;
    if (!this.trustedTexts.has(sent.query)) {
      if (this.manifest && !hasAccess(viewer, 'EDITOR')) throw staleTokenOf(viewer) ?? notTrusted(id);
      this.exchangeHash(sent);
    }
    if (!sent.query) return;
    delete sent.doc_id;
    delete sent.documentId;
  }

  /** Apollo's automatic persisted queries: a text is kept under its hash, and a hash alone gets that text. */
  private exchangeHash(sent: Params): void {
    const persisted = persistedQueryIn(sent);
    if (persisted == null) return;
    const sentHash = isRecord(persisted) && persisted.version === 1 && persisted.sha256Hash;
    if (typeof sentHash !== 'string') throw badInput('persistedQuery needs "version": 1 and a "sha256Hash".');
    if (typeof sent.query !== 'string' || sent.query === '') sent.query = this.registered.get(sentHash);
    else if (hash('sha256', sent.query) === sentHash) this.registered.set(sentHash, sent.query);
    else throw badInput('sha256Hash is not the hash of the query.');
  }
}
