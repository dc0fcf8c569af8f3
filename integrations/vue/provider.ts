import {
  defineComponent,
  inject,
  onMounted,
  onUnmounted,
  provide,
  shallowRef,
  toRaw,
  watch,
  type InjectionKey,
  type PropType,
  type Ref,
  type SlotsType,
} from 'vue';
import type { Spector, SpectorOptions } from '../../library/index.ts';

export interface SpectorState {
  /** Undefined until it is ready. */
  spector: Readonly<Ref<Spector | undefined>>;
  loading: Readonly<Ref<boolean>>;
  error: Readonly<Ref<Error | undefined>>;
}

interface SlotProps {
  spector: Spector | undefined;
  loading: boolean;
  error: Error | undefined;
}

const key: InjectionKey<SpectorState> = Symbol('framelens');

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/** The nearest provider's Spector. */
export function useSpector(): SpectorState {
  const state = inject(key, undefined);
  if (!state) throw new Error("Framelens's composables work in the setup of a component inside a <SpectorProvider>.");
  return state;
}

/** Makes a Spector for the components inside it, or shares the one that it is given. It renders only its slot. */
export const SpectorProvider = defineComponent({
  name: 'SpectorProvider',
  props: {
    /** One of the app's own, which the provider never disposes of. */
    spector: { type: Object as PropType<Spector | PromiseLike<Spector>> },
    /** For the one that the provider makes. */
    options: { type: Object as PropType<SpectorOptions> },
  },
  emits: {
    ready: (spector: Spector) => !!spector,
    error: (error: Error) => !!error,
  },
  slots: Object as SlotsType<{ default?: SlotProps }>,
  setup(props, { emit, slots }) {
    const spector = shallowRef<Spector>();
    const loading = shallowRef(true);
    const error = shallowRef<Error>();
    provide(key, { spector, loading, error });
    let made: Spector | undefined;
    let turn = 0;

    function release(): void {
      turn++;
      spector.value = undefined;
      made?.dispose();
      made = undefined;
    }

    async function acquire(): Promise<void> {
      release();
      const mine = turn;
      loading.value = true;
      error.value = undefined;
      let found: Spector;
      try {
        const given = toRaw(props.spector);
        if (given) found = toRaw('then' in given ? await given : given);
        else {
          // The library stays out of the app's bundle until a provider needs it.
          const library = await import('../../library/index.ts');
          if (mine !== turn) return;
          found = made = new library.Spector(props.options);
        }
        if (typeof found?.capture !== 'function' || typeof found.on !== 'function') {
          throw new TypeError('The spector prop takes a Spector made by Framelens, or a promise of one.');
        }
      } catch (thrown) {
        if (mine !== turn) return;
        error.value = asError(thrown);
        loading.value = false;
        return emit('error', error.value);
      }
      if (mine !== turn) return;
      spector.value = found;
      loading.value = false;
      emit('ready', found);
    }

    // Not in setup, which also runs on a server.
    onMounted(() => void acquire());
    watch(() => props.spector, acquire);
    onUnmounted(() => {
      release();
      loading.value = false;
    });
    return () => slots.default?.({ spector: spector.value, loading: loading.value, error: error.value });
  },
});
