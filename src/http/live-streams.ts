import type { Exchange } from './exchange.ts';

/** The responses that never end by themselves, and that a stop must therefore not wait for. */
export class LiveStreams {
  private readonly open = new Set<Exchange>();

  async during(exchange: Exchange, sending: Promise<void>): Promise<void> {
    this.open.add(exchange);
    await sending.finally(() => this.open.delete(exchange));
  }

  /** Breaks them rather than completing them, so that their clients reconnect. */
  drop(): void {
    for (const { response } of this.open) response.destroy();
  }
}
