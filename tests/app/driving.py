"""Starting the app as a user does, and working it in a browser."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException, WebDriverException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

QUIET = ("disable-background-networking", "disable-component-update", "disable-sync", "no-first-run")
# What a screen reader could not name, and how far the page is wider than its window.
AUDIT = """
const controls = "input:not([type=hidden]), select, textarea, button, img, iframe";
const unnamed = [...document.querySelectorAll(controls)]
  .filter((each) => !(each.labels?.length || each.ariaLabel || each.title || each.hasAttribute("alt")))
  .filter((each) => !(each.matches("button") && each.textContent.trim()));
return [unnamed.map((each) => each.outerHTML), document.documentElement.scrollWidth - innerWidth];
"""


def new_browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless=new", "disable-dev-shm-usage", "window-size=1200,900", *QUIET):
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver")))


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

    def __init__(self, browser):
        self.browser = browser

    def until(self, condition):
        ignored = (StaleElementReferenceException, WebDriverException, FileNotFoundError)
        try:
            return WebDriverWait(self.browser, 120, 0.05, ignored).until(lambda _: condition())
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

    def click(self, words):
        named = f'[normalize-space()="{words}" or @aria-label="{words}" or b="{words}"]'
        path = "|".join(f"//{tag}{named}" for tag in ("a", "button", "summary", "label"))
        self.until(lambda: (found := self._shown(path)) and self._centred(found).click() is None)

    def _centred(self, element):
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        return element

    def field(self, label, index=0):
        path = f'//*[@id=//label[.="{label}"]/@for]|//label[span="{label}"]/*[2]'
        path += f'|//*[self::input or self::select][@aria-label="{label}"]'
        return self.until(lambda: self._shown(path, index))

    def fill(self, label, text, index=0):
        self.settle()
        self.field(label, index).send_keys(Keys.CONTROL, "a", Keys.NULL, text or Keys.DELETE)

    def choose(self, label, words, index=0):
        self.settle()
        Select(self.field(label, index)).select_by_visible_text(words)

    def drop(self, name, *paths):
        self.until(lambda: self.all(f"#{name}"))[0].send_keys("\n".join(map(str, paths)))

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def undo(self):
        ActionChains(self.browser).key_down(Keys.CONTROL).send_keys("z").key_up(Keys.CONTROL).perform()

    def settle(self):
        self.until(lambda: not self.all("[aria-busy=true]"))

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
        """Every control has a name, a phone's width is enough, and the browser has refused nothing."""
        self.browser.execute_cdp_cmd(
            "Emulation.setDeviceMetricsOverride",
            {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False},
        )
        unnamed, too_wide = self.browser.execute_script(AUDIT)
        self.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
        faults = [
            entry["message"] for entry in self.browser.get_log("browser") if entry["source"] != "network"
        ]
        assert (unnamed, faults) == ([], []) and too_wide <= 0, (unnamed, faults, too_wide)
