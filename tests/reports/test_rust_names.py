"""Rust's symbols, which a C program can have too."""
import subprocess

from raw_stacks import raw_frame
from saved_reports import report, violation

HASH = "17h0123456789abcdefE"
# The symbol, its function, and what release 0.1.0 made of it if that is not the symbol itself.
NAMES = [
    ("_ZN3app7Texture6upload" + HASH, "app::Texture::upload", "app::Texture::upload::h0123456789abcdef"),
    ("_ZN54_$LT$app..Texture$u20$as$u20$core..ops..drop..Drop$GT$4drop" + HASH,
     "<app::Texture as core::ops::drop::Drop>::drop", "_ZN54_$LT$app"),
    ("_ZN3app4main28_$u7b$$u7b$closure$u7d$$u7d$" + HASH + ".llvm.42", "app::main::{{closure}}",
     "app::main::_$u7b$$u7b$closure$u7d$$u7d$::h0123456789abcdef"),
    ("_RNvMCs1a2b_3appNtB2_7Texture6upload", "<app::Texture>::upload", None),
    ("_RNvXs_Cs1a2b_3appNtB4_7TextureNtNtNtCs3c_4core3ops4drop4Drop4drop",
     "<app::Texture as core::ops::drop::Drop>::drop", None),
    ("_RNCNvC3app4mains_0B3_", "app::main::{closure#1}", None),
    ("_RINvC3app4drawTRShEAfj4_Kb1_FUKCOlEuEB2_",
     'app::draw::<(&[u8],), [f32; 4], true, unsafe extern "C" fn(*mut i32)>', None),
    ("_RNvC3appu9gre_6ka8i", "app::größe", None),
]
NOT_RUST = [("_ZN5scene17h0123456789abcdefEv", "scene::h0123456789abcdef()"), ("_Reset", "_Reset"),
            ("_RNvB_4ring", "_RNvB_4ring"), ("_RNvC3app99cut", "_RNvC3app99cut")]


def frames_of(command, symbols):
    source = "".join(f'void f{index}(void) __asm__("\\"{symbol}\\""); void f{index}(void) {{}}\n'
                     for index, symbol in enumerate(symbols))
    library = command.folder / "librust.so"
    subprocess.run(["gcc", "-shared", "-xc", "-", "-o", library], input=source, text=True, check=True)
    offsets = {words[-1]: words[0] for words in map(str.split, subprocess.check_output(["nm", library], text=True)
                                                    .splitlines())}
    command.review(report(violation(*(raw_frame(library, int(offsets[symbol], 16)) for symbol in symbols))))
    return [(each["function"], each.get("symbol")) for each in command.written["violations"][0]["stack"]]


def test_names_are_readable_and_the_earlier_ones_are_kept(command):
    assert frames_of(command, [symbol for symbol, _, _ in NAMES]) == [
        (function, earlier or symbol) for symbol, function, earlier in NAMES]


def test_other_symbols_are_left_alone(command):
    assert frames_of(command, [symbol for symbol, _ in NOT_RUST]) == [(function, None) for _, function in NOT_RUST]
