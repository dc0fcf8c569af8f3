import { defineComponent, h, shallowRef, type VNode } from 'vue';
import { useCapture, useFrameStats, useSpector, useSpectorEvent } from '../../integrations/vue/index.ts';

export const Hud = defineComponent(() => {
  const { spector, loading } = useSpector();
  const { fps, draws, calls } = useFrameStats();
  const { capture, latest, capturing, error } = useCapture();
  const lastEvent = shallowRef('none');
  const isSlow = shallowRef(false);
  useSpectorEvent('c*', ({ name }) => (lastEvent.value = name));

  function toggleSlow(): void {
    isSlow.value = !isSlow.value;
    spector.value?.slow(isSlow.value ? 0.25 : 1);
  }

  function view(): void {
    const viewer = spector.value!.getResultUI();
    viewer.display();
    viewer.addCapture(latest.value!);
  }

  const row = (term: string, value: string | number): VNode[] => [h('dt', term), h('dd', value)];
  return () =>
    h('aside', { class: 'hud', 'aria-label': 'Frame statistics' }, [
      h('dl', [
        ...row('Frames a second', Math.round(fps.value)),
        ...row('Draws', draws.value),
        ...row('WebGL calls', calls.value),
        ...row('Last event', lastEvent.value),
        ...row('Captured', latest.value ? `${latest.value.commands.length} commands` : 'nothing yet'),
      ]),
      h('button', { disabled: capturing.value, onClick: () => capture() }, 'Capture'),
      h('button', { disabled: !latest.value, onClick: view }, 'View'),
      h('button', { disabled: loading.value, 'aria-pressed': isSlow.value, onClick: toggleSlow }, 'Slow'),
      error.value && h('p', { role: 'alert' }, error.value.message),
    ]);
});
