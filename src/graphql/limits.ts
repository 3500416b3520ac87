/** Sizes are in bytes, lengths in characters and times in seconds. */
export interface Limits {
  maxBody: number;
  maxUpload: number;
  maxFiles: number;
  maxNesting: number;
  pageSize: number;
  maxPageSize: number;
  maxDepth: number;
  maxTokens: number;
  maxNodes: number;
  maxAnswer: number;
  maxSearchWords: number;
  maxTitle: number;
  maxSkuTitle: number;
  maxDescription: number;
  maxContent: number;
  maxMetadata: number;
  maxPixels: number;
  maxTodos: number;
  maxApiKeys: number;
  maxSessions: number;
  maxCancelled: number;
  maxPending: number;
  maxLoginChanges: number;
  readTimeout: number;
  handleTimeout: number;
  callTimeout: number;
}
