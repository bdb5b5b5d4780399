namespace game {
struct Device {
    [[gnu::always_inline]] static void stencil() { glClearStencil(0); }
};
}  // namespace game
