/** A failure that users can act on. Its code and message reach them unmasked. */
export class ScenetraceError extends Error {
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
    this.code = code;
  }
}

/** Someone else wrote first, and nothing of this write was kept. */
export class ConflictError extends ScenetraceError {
  constructor(message = 'The store changed since it was read.') {
    super('CONFLICT', message);
  }
}

export class StoreUnavailableError extends ScenetraceError {
  constructor(message: string, options?: ErrorOptions) {
    super('STORE_UNAVAILABLE', message, options);
  }
}

/** The store may be read, and not written. */
export class ReadOnlyStoreError extends ScenetraceError {
  constructor(message: string, options?: ErrorOptions) {
    super('STORE_ACCESS_DENIED', message, options);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
