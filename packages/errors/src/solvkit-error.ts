/** The base of the errors that solvkit throws. `code` is stable; `message` is for people. */
export class SolvkitError extends Error {
  override readonly name: string = "SolvkitError";
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
