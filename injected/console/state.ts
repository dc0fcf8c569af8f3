/** Each Spector's console: whether it is on, and its commands once they have been used. */
import type { Realm } from '../realm.ts';
import { commandsFor, type Commands } from './commands.ts';

interface State {
  realm: Realm;
  isOn: boolean;
  isClosed?: boolean;
  commands?: Commands;
  exposed: Set<string>;
}

/** Kept beside the instances, so that their public shape holds only the API. */
const states = new WeakMap<object, State>();

export function openConsole(owner: object, realm: Realm, isOn: boolean): void {
  states.set(owner, { realm, isOn, exposed: new Set() });
}

export function closeConsole(owner: object): void {
  const state = states.get(owner)!;
  state.isClosed = true;
  state.commands?.dispose();
  // Where the extension put it.
  if (state.isOn && Reflect.get(globalThis, 'spector') === owner) Reflect.deleteProperty(globalThis, 'spector');
  for (const name of state.exposed) Reflect.deleteProperty(owner, name);
}

export function usable(owner: object, evenIfOff = false): State {
  const state = states.get(owner);
  if (!state) throw new TypeError('Call this as a method of the Spector itself, not of a copy or a reactive proxy.');
  if (state.isClosed) throw new Error('This Spector has been disposed of. Make a new one.');
  if (!state.isOn && !evenIfOff) throw new Error('The console is off: this Spector was made with { console: false }.');
  return state;
}

export function commandsOf(owner: object, evenIfOff?: boolean): Commands {
  const state = usable(owner, evenIfOff);
  return (state.commands ??= commandsFor(state.realm));
}

/** Getters are read by whatever prints or copies the Spector, so they never throw. */
export function commandsIfOn(owner: object): Commands | undefined {
  const state = states.get(owner);
  return state?.isOn && !state.isClosed ? commandsOf(owner) : undefined;
}

export function commandsIfUsed(owner: object): Commands | undefined {
  return states.get(owner)?.commands;
}
