import type { Locator, Page } from 'playwright-core';

export const BLUE = [0x00, 0x72, 0xb2];
export const VERMILION = [0xd5, 0x5e, 0x00];
export const DARK_THEME_BLUE = [0x4a, 0xa3, 0xe8];

/** Where the first panel's canvas has this colour, as fractions of the plotting area from its lower left. */
export function pixelsOf(
  figure: Locator,
  rgb: number[],
  leastAlpha = 150,
): Promise<{ x: number; y: number }[]> {
  return figure.evaluate(
    (element, [leastAlpha, ...rgb]) => {
      const canvas = element.querySelector('canvas')!;
      // Reading the chart's own canvas again and again would draw a warning from the browser.
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')!;
      copy.drawImage(canvas, 0, 0);
      const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
      const area = element.querySelector<HTMLElement>('.u-over')!;
      const found = [];
      for (let i = 0; i < data.length / 4; i++) {
        if (data[4 * i + 3] < leastAlpha || rgb.some((part, k) => Math.abs(data[4 * i + k] - part) > 12))
          continue;
        found.push({
          x: ((i % canvas.width) - area.offsetLeft) / area.offsetWidth,
          y: 1 - (Math.floor(i / canvas.width) - area.offsetTop) / area.offsetHeight,
        });
      }
      return found;
    },
    [leastAlpha, ...rgb],
  );
}

export const pixelCount = async (figure: Locator, rgb: number[]) => (await pixelsOf(figure, rgb)).length;
export const overflowPx = (page: Page) =>
  page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
