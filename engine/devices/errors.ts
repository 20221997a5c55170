import type { Memory } from "./memory.ts";
import { Special, SpecialRegister } from "./special.ts";

const ERROR_RELAYS = [Special.ioConfigurationError, Special.hardwareError, Special.operationError];

/** An `unlatched` error leaves M8068 alone. */
export function flagOperationError({ bits, words }: Memory, code: number, step: number, latch?: "unlatched"): void {
  bits[Special.operationError] = 1;
  words[SpecialRegister.operationErrorCode] = code;
  words[SpecialRegister.errorStep] = step;
  if (latch || bits[Special.operationErrorLatch]) return;
  bits[Special.operationErrorLatch] = 1;
  words[SpecialRegister.latchedErrorStep] = step;
}

export function flagSerialError({ bits, words }: Memory, code: number): void {
  bits[Special.serialError] = 1;
  words[SpecialRegister.serialErrorCode] = code;
}

/** M8004 and D8004, which show the lowest of the error relays. */
export function summariseErrors({ bits, words }: Memory): void {
  let lowest = 0;
  for (const relay of ERROR_RELAYS) if (bits[relay] && !lowest) lowest = relay;
  bits[Special.anyError] = lowest ? 1 : 0;
  words[SpecialRegister.errorRelay] = lowest;
}
