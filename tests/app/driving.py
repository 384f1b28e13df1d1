"""Starting the app as a user does, and working it in a browser."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException, WebDriverException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

QUIET = ("disable-background-networking", "disable-component-update", "disable-sync", "no-first-run")
IS_FIREFOX = os.environ.get("GRADEKIT_TEST_BROWSER") == "firefox"
# `make test-slow` installs it into the environment.
AXE = Path(sys.prefix, "axe", "node_modules", "axe-core", "axe.min.js")
# The frames hold documents that may run no script, so axe cannot look inside them.
AUDIT = """
axe.run({ iframes: false }).then(({ violations }) => arguments[0](
  violations.filter((each) => ["serious", "critical"].includes(each.impact))
    .flatMap((each) => each.nodes.map((node) => `${each.id}: ${node.html} ${node.failureSummary}`))
));
"""


def new_browser():
    if IS_FIREFOX:
        options = webdriver.FirefoxOptions()
        options.binary_location = shutil.which("firefox-esr")
        options.add_argument("--headless")
        return webdriver.Firefox(options, webdriver.FirefoxService(shutil.which("geckodriver")))
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless=new", "disable-dev-shm-usage", "window-size=1200,900", *QUIET):
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


def complaints(browser):
    """What the browser has refused or failed at since it was last asked. Firefox does not tell."""
    entries = () if IS_FIREFOX else browser.get_log("browser")
    return [entry["message"] for entry in entries if entry["source"] != "network"]


@contextmanager
def running(folder):
    """The app's process and the address that it printed first."""
    command = [sys.executable, "-m", "gradekit", "app", str(folder), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process, process.stdout.readline().split()[-1]
        finally:
            process.kill()


class User:
    """Finds things by the words that a person sees."""

    patience = 120

    def __init__(self, browser):
        self.browser = browser

    def until(self, condition):
        ignored = (StaleElementReferenceException, WebDriverException, FileNotFoundError)
        try:
            return WebDriverWait(self.browser, self.patience, 0.05, ignored).until(lambda _: condition())
        except WebDriverException:
            raise AssertionError(f"It never came. The page says:\n{self.text}") from None

    @property
    def text(self):
        return self.browser.find_element(By.TAG_NAME, "body").text

    def sees(self, words):
        self.until(lambda: words in self.text)

    def all(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def _shown(self, path, index=0):
        found = [
            each
            for each in self.browser.find_elements(By.XPATH, path)
            if each.is_displayed() and each.is_enabled()
        ]
        return found[index] if -len(found) <= index < len(found) else None

    def control(self, words, index=0):
        named = f'[normalize-space()="{words}" or @aria-label="{words}" or b="{words}"]'
        found = self._shown("|".join(f"//{tag}{named}" for tag in ("a", "button", "summary", "label")), index)
        return found and self._centred(found)

    def click(self, words, index=0):
        self.until(lambda: (found := self.control(words, index)) and found.click() is None)

    def double_click(self, words):
        """As slowly as a hand does it, so that the page may have changed under the second click."""
        self.settle()
        actions = ActionChains(self.browser, 0).click(self.until(lambda: self.control(words)))
        # Firefox's driver fails if the page is replaced between two of its actions.
        actions.pause(0 if IS_FIREFOX else 0.12).click().perform()

    def _centred(self, element):
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        return element

    def field(self, label, index=0):
        path = f'//*[@id=//label[.="{label}"]/@for]|//label[span="{label}"]/*[2]'
        path += f'|//*[self::input or self::select][@aria-label="{label}"]'
        return self.until(lambda: self._shown(path, index))

    def fill(self, label, text, index=0):
        self.settle()
        self.type_over(self.field(label, index), text or Keys.DELETE)

    def type_over(self, field, *keys):
        field.send_keys(Keys.CONTROL, "a")
        field.send_keys(*keys)

    def choose(self, label, words, index=0):
        self.settle()
        Select(self.field(label, index)).select_by_visible_text(words)

    def drop(self, name, *paths):
        field = self.until(lambda: self.all(f"#{name}"))[0]
        self.settle()
        field.send_keys("\n".join(map(str, paths)))

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def undo(self):
        ActionChains(self.browser).key_down(Keys.CONTROL).send_keys("z").key_up(Keys.CONTROL).perform()

    def settle(self):
        """Wait until the page's scripts have loaded, and have nothing on its way to the server."""
        script = "return document.readyState === 'complete' && !document.querySelector('[aria-busy=true]')"
        self.until(lambda: self.browser.execute_script(script))

    def saved(self):
        self.until(lambda: self.all("#saved")[0].text.startswith("Saved"))

    def pictures(self, selector):
        """The pictures there, once the first has come."""
        self.settle()
        self.until(
            lambda: (
                self._centred(self.all(f"{selector} img")[0]).get_property("naturalWidth")
                if self.all(f"{selector} img")
                else 0
            )
        )
        return self.all(f"{selector} img")

    def framed(self, selector, words):
        def has_them():
            self.browser.switch_to.default_content()
            self.browser.switch_to.frame(self.browser.find_element(By.CSS_SELECTOR, selector))
            return words in self.text

        self.until(has_them)
        self.browser.switch_to.default_content()

    def checks_the_screen(self):
        """axe-core finds nothing serious, a phone's width is enough, and the browser has refused nothing."""
        self.settle()
        assert AXE.exists(), "Run `make test-slow`, which installs axe-core."
        self.browser.execute_script(AXE.read_text(encoding="utf-8") + ";window.axe ??= axe")
        findings, too_wide = self.browser.execute_async_script(AUDIT), 0
        if not IS_FIREFOX:
            phone = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False}
            self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
            too_wide = self.browser.execute_script("return document.documentElement.scrollWidth - innerWidth")
            findings += self.browser.execute_async_script(AUDIT)
            self.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
        findings += complaints(self.browser) + [f"{too_wide} px too wide"] * (too_wide > 0)
        assert not findings, findings
