import { FormatError, type Problem } from '../../../maxfile/problem.ts';

/** Collects what went wrong in one file, so that one bad part does not cost the rest. */
export class Problems {
  readonly list: Problem[] = [];
  private readonly messages = new Set<string>();

  add(code: string, message: string): void {
    if (!this.messages.has(message)) this.list.push({ code, message });
    this.messages.add(message);
  }

  /** Notes a fault in the bytes. Any other error, such as a disk's, is not the file's to keep. */
  note(subject: string, error: unknown): void {
    if (!(error instanceof FormatError)) throw error;
    this.add(error.code, `${subject} could not be read. ${error.message}`);
  }

  attempt<T>(subject: string, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      return void this.note(subject, error);
    }
  }

  async attemptAsync<T>(subject: string, read: () => Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      return void this.note(subject, error);
    }
  }
}
