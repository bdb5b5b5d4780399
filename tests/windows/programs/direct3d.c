/* Draws ten textured frames with Direct3D 9, which Wine implements on WGL from a thread of its own. */
#define COBJMACROS
#include <d3d9.h>
#include <stdio.h>

struct Vertex {
    float x, y, z, w, u, v;
};

static void paint(IDirect3DTexture9* texture, DWORD colour) {
    D3DLOCKED_RECT locked;
    IDirect3DTexture9_LockRect(texture, 0, &locked, NULL, 0);
    *(DWORD*)locked.pBits = colour;
    IDirect3DTexture9_UnlockRect(texture, 0);
}

static DWORD first_pixel(IDirect3DDevice9* device) {
    IDirect3DSurface9 *target, *copy;
    D3DLOCKED_RECT locked;
    IDirect3DDevice9_GetRenderTarget(device, 0, &target);
    IDirect3DDevice9_CreateOffscreenPlainSurface(device, 32, 32, D3DFMT_X8R8G8B8, D3DPOOL_SYSTEMMEM, &copy, NULL);
    IDirect3DDevice9_GetRenderTargetData(device, target, copy);
    IDirect3DSurface9_LockRect(copy, &locked, NULL, D3DLOCK_READONLY);
    const DWORD pixel = *(DWORD*)locked.pBits & 0xFFFFFF;
    IDirect3DSurface9_Release(copy);
    IDirect3DSurface9_Release(target);
    return pixel;
}

int main(void) {
    const struct Vertex corners[] = {{-8, -8, 0, 1, 0, 0}, {96, -8, 0, 1, 1, 0}, {-8, 96, 0, 1, 0, 1}};
    HWND window = CreateWindowW(L"static", L"", WS_POPUP | WS_VISIBLE, 0, 0, 32, 32, NULL, NULL, NULL, NULL);
    D3DPRESENT_PARAMETERS present = {
        .BackBufferFormat = D3DFMT_X8R8G8B8, .SwapEffect = D3DSWAPEFFECT_DISCARD, .Windowed = TRUE};
    IDirect3D9* direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    IDirect3DDevice9* device;
    IDirect3DTexture9* texture;
    if (!direct3d || FAILED(IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, window,
                                                    D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device)))
        return 3;
    IDirect3DDevice9_CreateTexture(device, 1, 1, 1, 0, D3DFMT_X8R8G8B8, D3DPOOL_MANAGED, &texture, NULL);
    IDirect3DDevice9_SetTexture(device, 0, (IDirect3DBaseTexture9*)texture);
    IDirect3DDevice9_SetFVF(device, D3DFVF_XYZRHW | D3DFVF_TEX1);
    for (DWORD frame = 0; frame < 10; ++frame) {
        paint(texture, 0xFF8000 + frame);
        IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, 0, 1, 0);
        IDirect3DDevice9_BeginScene(device);
        IDirect3DDevice9_DrawPrimitiveUP(device, D3DPT_TRIANGLELIST, 1, corners, sizeof corners[0]);
        IDirect3DDevice9_EndScene(device);
        printf("%06lx\n", first_pixel(device));
        IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL);
    }
    IDirect3DDevice9_SetTexture(device, 0, NULL);
    IDirect3DTexture9_Release(texture);
    IDirect3DDevice9_Release(device);
    IDirect3D9_Release(direct3d);
    return 0;
}
