import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, expect, test } from 'vitest';
import { CHROMIUM, lacks } from './support/machine.ts';
import { cleanUp, Server, TOKENS, until } from './support/rosman.ts';
import { noise } from './support/streams.ts';

afterAll(cleanUp);

async function inBrowser(url, body) {
  const browser = await chromium.launch({ executablePath: CHROMIUM, args: ['--disable-quic', '--disable-gpu'] });
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, colorScheme: 'dark' });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'request',
      (request) => /^(data|blob):/.test(request.url()) || request.url().startsWith(url) || faults.push(request.url()),
    );
    await page.goto(url);
    await body(page);
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
}

function paintedPixels(page) {
  return page.$eval('#swaths', (canvas) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((alpha, at) => at % 4 === 3 && alpha > 0).length;
  });
}

test.skipIf(lacks('chromium'))(
  'the demonstration shows lock, frames, a growing swath and an orbit to download',
  async () => {
    const server = await Server.start({ args: ['--demo'] });
    await inBrowser(server.url, async (page) => {
      await page.getByText('these passes are simulated').waitFor();
      await page.getByText('● lock').waitFor();
      await page.locator('#frames li', { hasText: '3eb 333 100' }).first().waitFor();
      const before = await until(() => paintedPixels(page));
      await until(async () => (await paintedPixels(page)) > before + 1000);
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('link', { name: 'NetCDF' }).click(),
      ]);
      expect(download.suggestedFilename()).toMatch(/^Nimbus-5-esmr-\d{14}-\d{14}\.nc$/);
      if (process.env.ROSMAN_SCREENSHOTS)
        await page.screenshot({ path: join(process.env.ROSMAN_SCREENSHOTS, 'demo.png') });

      await page.goto(`${server.url}/docs`);
      await page.getByText('Search for orbits').waitFor();
    });
    await server.stop();
  },
);

test.skipIf(lacks('chromium'))('with tokens, it asks for one, and is live once signed in', async () => {
  const server = await Server.start({ args: ['--demo'], env: TOKENS });
  await inBrowser(server.url, async (page) => {
    const signIn = async (token) => {
      await page.getByLabel('needs a token').fill(token);
      await page.getByRole('button', { name: 'Sign in' }).click();
    };
    await signIn('a guess');
    await page.getByText('not one of the tokens').waitFor();
    if (process.env.ROSMAN_SCREENSHOTS)
      await page.screenshot({ path: join(process.env.ROSMAN_SCREENSHOTS, 'sign-in.png') });
    await signIn(TOKENS.ROSMAN_READ_TOKEN);
    await page.getByText('● lock').waitFor();
    await until(() => paintedPixels(page));
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.getByLabel('needs a token').waitFor();
  });
  await server.stop();
});

test.skipIf(lacks('chromium'))(
  "an empty archive says what to do, users' text stays text, and a restart is ridden through",
  async () => {
    const server = await Server.start();
    await inBrowser(server.url, async (page) => {
      await page.getByText('● Live').waitFor();
      expect(await page.getByText('Send a recording').isVisible()).toBe(true);
      expect(await page.getByText('these passes are simulated').isVisible()).toBe(false);
      await server.stop();
      await page.getByText('Disconnected').waitFor();

      const again = await Server.start({ dataDir: server.dataDir, args: ['--http-port', new URL(server.url).port] });
      await again.send(noise(100), { station: '<img src=x onerror=alert(1)>' });
      await page.getByText('<img src=x').waitFor();
      await page.getByText('match no downlink').waitFor();
      expect(await page.locator('img').count()).toBe(0);
    });
  },
);
