"""Shows a WebGL page in WebKitGTK, and prints the colour that it drew: webgl_page.py sandboxed | open"""
import sys

import gi

gi.require_version("Gtk", "3.0")
gi.require_version("WebKit2", "4.1")
from gi.repository import GLib, Gtk, WebKit2  # noqa: E402

PAGE = """<canvas></canvas><script>
const gl = document.querySelector("canvas").getContext("webgl"), pixel = new Uint8Array(4);
gl?.clearColor(0, 1, 0, 1);
gl?.clear(gl.COLOR_BUFFER_BIT);
gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
requestAnimationFrame(() => requestAnimationFrame(() => document.title = pixel.join(" ")));
</script>"""

context = WebKit2.WebContext.new_ephemeral()
context.set_sandbox_enabled(sys.argv[1] == "sandboxed")
view = WebKit2.WebView.new_with_context(context)
view.get_settings().set_enable_webgl(True)
view.connect("notify::title", lambda *_: view.get_title() and Gtk.main_quit())
view.connect("web-process-terminated", lambda *_: Gtk.main_level() and Gtk.main_quit())
view.load_html(PAGE)
window = Gtk.Window(child=view)
window.show_all()
GLib.timeout_add_seconds(90, Gtk.main_quit)
Gtk.main()
print(view.get_title())
# WebKit's own teardown breaks rules, and which of them depends on timing.
view.terminate_web_process()
