import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serveSuite } from '../browser/serve.js';
import { inScratchFolder } from '../tooling/support/commands.js';

/** With no DNS, only an address such as 127.0.0.1 can be loaded. The rest switch the background connections off. */
const PREFERENCES = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.aboutwelcome.enabled': false,
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.safebrowsing.provider.mozilla.updateURL': '',
  'browser.search.update': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

/** All that the behaviour suite prints in headless Firefox. */
export async function outputOfFirefox(mode) {
  const { server, url } = await serveSuite();
  let output;
  await inScratchFolder(async (profile) => {
    const lines = Object.entries(PREFERENCES).map(
      (pair) => `user_pref(${pair.map((part) => JSON.stringify(part))});`,
    );
    writeFileSync(join(profile, 'user.js'), lines.join('\n'));
    const firefox = spawn(
      process.env.FIREFOX ?? 'firefox-esr',
      ['--headless', '--no-remote', '--profile', profile, `${url}?cache=${mode}`],
      {
        // The second variable lets a release build take the preference for remote settings.
        env: { ...process.env, HOME: profile, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' },
        stdio: 'ignore',
        timeout: 300_000,
      },
    );
    const ended = once(firefox, 'close').then(
      () => ['Firefox ended before the tests did.'],
      (error) => [`Firefox did not run: ${error.message}`],
    );
    [output] = await Promise.race([once(server, 'output'), ended]);
    firefox.kill();
    await ended;
  });
  server.close();
  return output;
}
