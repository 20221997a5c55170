/** Where in a user's files something stands. */
export interface Source {
  file?: string;
  line?: number;
  column?: number;
  step?: number;
}

/** After an `error` nothing runs, or the PLC has halted. After a `warning` the run goes on. */
export interface Diagnostic extends Source {
  severity: "error" | "warning";
  message: string;
  /** The PLC's own error code, where it has one. */
  code?: number;
  /** Seconds of virtual time. */
  time?: number;
}

export function errorAt(source: Source, message: string, code?: number): Diagnostic {
  return { severity: "error", message, ...(code === undefined ? {} : { code }), ...source };
}

export function warningAt(source: Source, message: string, code?: number): Diagnostic {
  return { ...errorAt(source, message, code), severity: "warning" };
}

export function formatSource({ file, line, column, step }: Source): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  return step === undefined || line !== undefined ? place : `${place}${place && ", "}step ${step}`;
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, message, code, time } = diagnostic;
  const when = time === undefined ? "" : ` at ${Number(time.toFixed(6))} s`;
  const kind = severity === "warning" || when ? `${severity}${when}` : "";
  const text = code === undefined ? message : `${message} (code ${code})`;
  return [formatSource(diagnostic), kind, text].filter(Boolean).join(": ");
}

/** Input that cannot be used. Each diagnostic says where, what and how to fix it. */
export class InputError extends Error {
  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n"));
    this.name = "InputError";
  }
}

export function refuse(message: string, source: Source = {}, code?: number): never {
  throw new InputError([errorAt(source, message, code)]);
}

/** A refusal with `source` as its place, unless it has one. Any other error is returned as it is. */
export function placed(source: Source, error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(error.diagnostics.map((each) => (each.file === undefined ? { ...each, ...source } : each)));
}

/** Runs `action`, and gives what it refuses a place. */
export function locate<T>(source: Source, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw placed(source, error);
  }
}

const MOST_ERRORS = 100;

export function inFileOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  return diagnostics.toSorted((a, b) => (a.line ?? a.step ?? 0) - (b.line ?? b.step ?? 0));
}

/** Gathers refusals, so that one pass over a file reports all its mistakes. */
export class Problems {
  private readonly found: Diagnostic[] = [];

  /** Whether so many were found that it is no use to read on. */
  get full(): boolean {
    return this.found.length > MOST_ERRORS;
  }

  get errors(): Diagnostic[] {
    const errors = inFileOrder(this.found.slice(0, MOST_ERRORS));
    const rest = `Only the first ${MOST_ERRORS} errors are shown. Fix these first.`;
    return this.full ? [...errors, errorAt({ file: errors[0].file }, rest)] : errors;
  }

  add(source: Source, message: string, code?: number): void {
    this.include([errorAt(source, message, code)]);
  }

  include(diagnostics: readonly Diagnostic[]): void {
    if (!this.full) this.found.push(...diagnostics);
  }

  attempt<T>(source: Source, action: () => T): T | undefined {
    try {
      return locate(source, action);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.include(error.diagnostics);
      return undefined;
    }
  }

  throwIfAny(): void {
    if (this.found.length > 0) throw new InputError(this.errors);
  }
}
