import workerAgent from 'virtual:framelens-agent';
import type { CaptureMenu, ResultView, SpectorOptions } from '../injected/options.ts';
import { Spector as HeadlessSpector } from '../injected/spector.ts';
import { EmbeddedUi } from './embedded/embedded-ui.ts';
import { checkOptions, publish } from './global.ts';

/** Captures WebGL frames. Make one before the page makes its context. */
export class Spector extends HeadlessSpector {
  private ui: EmbeddedUi | undefined;
  private readonly unpublish: () => void;

  constructor(options?: SpectorOptions) {
    checkOptions(options);
    super({ workerAgent, watchesIframes: true, hasConsole: options?.console !== false });
    this.unpublish = publish(this, options);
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
    this.unpublish();
    super.dispose();
  }

  private embedded(): EmbeddedUi {
    return (this.ui ??= new EmbeddedUi(this));
  }
}
