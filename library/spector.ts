import workerAgent from 'virtual:framelens-agent';
import type { CaptureMenu, ResultView, SpectorOptions } from '../injected/options.ts';
import { Spector as HeadlessSpector } from '../injected/spector.ts';
import { EmbeddedUi } from './embedded/embedded-ui.ts';

/** Captures WebGL frames. Make one before the page makes its context. */
export class Spector extends HeadlessSpector {
  private ui: EmbeddedUi | undefined;

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Spector.js's one option is always on here.
  constructor(_options?: SpectorOptions) {
    super({ workerAgent, watchesIframes: true });
  }

  /** Shows the capture controls in the page. From then on, each capture opens in the embedded viewer. */
  override displayUI(): void {
    this.embedded().showCaptures();
    this.getCaptureUI();
  }

  /** The first call also shows the controls. */
  override getCaptureUI(): CaptureMenu {
    return this.embedded().menu();
  }

  override getResultUI(): ResultView {
    return this.embedded().resultView;
  }

  override dispose(): void {
    this.ui?.dispose();
    super.dispose();
  }

  private embedded(): EmbeddedUi {
    return (this.ui ??= new EmbeddedUi(this));
  }
}
