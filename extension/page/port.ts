/** What passes over the private port between the armed script and the relay. */
import type { Args, Call, Reply } from '../messages.ts';

export interface ToArmed {
  id: number;
  call: Call;
}

export type FromArmed = { id: number; reply: Reply } | { captured: Args<'captured'> } | 'needTools';
