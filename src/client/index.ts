export { createClient, type Client, type ClientOptions, type RequestOptions } from './client.ts';
export type { ResultOf, TypedDocument, VariablesOf } from './document.ts';
export { ScenetraceError, type ErrorCode, type ResponseError } from './errors.ts';
export * from './generated/operations.ts';
export type { Connection, ItemOf, ListOf } from './paging.ts';
