// Races between the siblings of an EGLImage, which share their pixels although their contexts share nothing.
#include <memory>

#include "tests/scenarios/objects/egl_props.hpp"

namespace scenario {
namespace {

// The part of a texture or renderbuffer that an image is made of, and the kind of object that takes the image.
struct ImagePart {
    const char* what;
    EGLenum type;
    GLenum target;
    GLint level = 0;
    bool into_renderbuffer = false;
};

constexpr ImagePart base_level_part{"a texture", EGL_GL_TEXTURE_2D, GL_TEXTURE_2D};
constexpr ImagePart second_level_part{"one level", EGL_GL_TEXTURE_2D, GL_TEXTURE_2D, 1};
// Mesa lets no 2D texture take a cube face.
constexpr ImagePart cube_face_part{"a cube face", EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, GL_TEXTURE_CUBE_MAP_NEGATIVE_Y, 0,
                                   true};
constexpr ImagePart renderbuffer_part{"a renderbuffer", EGL_GL_RENDERBUFFER, GL_RENDERBUFFER};
constexpr ImagePart attached_level_part{"a level in a renderbuffer", EGL_GL_TEXTURE_2D, GL_TEXTURE_2D, 1, true};
constexpr ImagePart image_parts[] = {base_level_part, second_level_part, cube_face_part, renderbuffer_part,
                                     attached_level_part};

void define_image_level(GLenum target, GLint level) {
    glTexImage2D(target, level, GL_RGBA8, 4 >> level, 4 >> level, 0, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
}

void overwrite_image_level(GLenum target, GLint level) {
    glTexSubImage2D(target, level, 0, 0, 4 >> level, 4 >> level, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
}

void attach_image_renderbuffer(GLuint renderbuffer) {
    GL(glBindFramebuffer)(GL_FRAMEBUFFER, generated(GL(glGenFramebuffers)));
    GL(glFramebufferRenderbuffer)(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, renderbuffer);
}

// A texture or renderbuffer with an image made of it. Its methods need the context that made it.
class ImageSource {
public:
    explicit ImageSource(const ImagePart& part)
        : part_(part), name_(is_renderbuffer() ? make_renderbuffer() : make_mutable_texture()) {
        write();
        image_ = make_egl_image(name_, part.type, part.level);
        glFinish();
    }
    EGLImage image() const { return image_; }
    void write() const {
        if (is_renderbuffer()) {
            attach_image_renderbuffer(name_);
            glClear(GL_COLOR_BUFFER_BIT);
        } else {
            glBindTexture(texture_target(), name_);
            overwrite_image_level(part_.target, part_.level);
        }
    }
    void give_new_store() const {
        if (is_renderbuffer()) {
            GL(glBindRenderbuffer)(GL_RENDERBUFFER, name_);
            GL(glRenderbufferStorage)(GL_RENDERBUFFER, GL_RGBA8, 4, 4);
        } else {
            glBindTexture(texture_target(), name_);
            define_image_level(part_.target, part_.level);
        }
    }
    void delete_texture() const { glDeleteTextures(1, &name_); }

private:
    bool is_renderbuffer() const { return part_.target == GL_RENDERBUFFER; }
    GLenum texture_target() const { return part_.target == GL_TEXTURE_2D ? GL_TEXTURE_2D : GL_TEXTURE_CUBE_MAP; }
    GLuint make_mutable_texture() const {
        const GLuint texture = generated(glGenTextures);
        glBindTexture(texture_target(), texture);
        for (GLint level = 0; level < 3; ++level) {
            if (part_.target == GL_TEXTURE_2D)
                define_image_level(GL_TEXTURE_2D, level);
            else
                for (GLenum face = 0; face < 6; ++face)
                    define_image_level(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, level);
        }
        return texture;
    }

    ImagePart part_;
    GLuint name_;
    EGLImage image_ = nullptr;
};

GLuint make_sibling_texture(EGLImage image, bool immutable = false) {
    const GLuint texture = generated(glGenTextures);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    if (immutable)
        GL(glEGLImageTargetTexStorageEXT)(GL_TEXTURE_2D, image, nullptr);
    else
        GL(glEGLImageTargetTexture2DOES)(GL_TEXTURE_2D, image);
    require_no_gl_error();
    glFinish();
    return texture;
}

GLuint make_sibling_renderbuffer(EGLImage image) {
    const GLuint renderbuffer = generated(GL(glGenRenderbuffers));
    GL(glBindRenderbuffer)(GL_RENDERBUFFER, renderbuffer);
    GL(glEGLImageTargetRenderbufferStorageOES)(GL_RENDERBUFFER, image);
    require_no_gl_error();
    glFinish();
    return renderbuffer;
}

// The producer owns an image's source, and the renderer, in another share group, a sibling. All work is complete.
struct ImageSiblings {
    explicit ImageSiblings(const ImagePart& part = base_level_part)
        : in_renderbuffer(part.into_renderbuffer), source(make_source(part)) {
        const GLuint program = make_program("uniform sampler2D picture;", "texture(picture, vec2(0))");
        // This proves the sampler active in a capture.
        REQUIRE(GL(glGetUniformLocation)(program, "picture") >= 0);
        GL(glUseProgram)(program);
    }
    ImageSource make_source(const ImagePart& part) {
        std::unique_ptr<ImageSource> made;
        producer([&] { made = std::make_unique<ImageSource>(part); });
        return *made;
    }
    void write_source() {
        producer([this] { source.write(); });
    }
    // The smallest image has 2 by 2 pixels.
    void write_sibling() const {
        if (in_renderbuffer) {
            attach_image_renderbuffer(sibling);
            glClear(GL_COLOR_BUFFER_BIT);
        } else {
            glBindTexture(GL_TEXTURE_2D, sibling);
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, some_bytes);
        }
        require_no_gl_error();
    }
    void read_sibling() const {
        if (in_renderbuffer) {
            attach_image_renderbuffer(sibling);
            make_texture();
            glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 2, 2);
            require_no_gl_error();
        } else {
            glBindTexture(GL_TEXTURE_2D, sibling);
            draw();
        }
    }

    const bool in_renderbuffer;
    const Renderer renderer;
    Elsewhere producer;
    const ImageSource source;
    GLuint sibling = in_renderbuffer ? make_sibling_renderbuffer(source.image()) : make_sibling_texture(source.image());
};

// Gives the sibling another image, and returns the source of that.
ImageSource retarget_sibling(ImageSiblings& siblings) {
    const ImageSource other = siblings.make_source(base_level_part);
    GL(glEGLImageTargetTexture2DOES)(GL_TEXTURE_2D, other.image());
    glFinish();
    return other;
}

GLuint make_plain_image_source() {
    const GLuint texture = generated(glGenTextures);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    define_image_level(GL_TEXTURE_2D, 0);
    return texture;
}

// Null when the driver refuses.
EGLImage image_with_no_attributes(GLuint texture) {
    return eglCreateImage(display, eglGetCurrentContext(), EGL_GL_TEXTURE_2D, as_client_buffer(texture), nullptr);
}

// Drivers keep the pixels even without EGL_IMAGE_PRESERVED, and programs rely on that.
void read_an_image_made_after_an_upload() {
    ImageSiblings siblings;
    EGLImage image = nullptr;
    siblings.producer([&] { image = image_with_no_attributes(make_plain_image_source()); });
    REQUIRE(image);
    siblings.sibling = make_sibling_texture(image);
    siblings.read_sibling();
}

// The source leaves its image here, but the draw was made through its own name.
void replace_a_source_under_a_draw() {
    const Renderer renderer;
    const GLuint texture = make_plain_image_source();
    REQUIRE(eglDestroyImage(display, make_egl_image(texture)));
    glFinish();
    Elsewhere loader(renderer);
    sample_unit_0();
    draw();
    loader([&] {
        glBindTexture(GL_TEXTURE_2D, texture);
        define_image_level(GL_TEXTURE_2D, 0);
    });
}

// A third context writes through a sibling of its own, after `meanwhile`.
void race_without_the_source(const std::function<void(const ImageSource&)>& meanwhile) {
    ImageSiblings siblings;
    Elsewhere third;
    GLuint texture = 0;
    third([&] { texture = make_sibling_texture(siblings.source.image()); });
    siblings.producer([&] {
        meanwhile(siblings.source);
        glFinish();
    });
    third([&] {
        glBindTexture(GL_TEXTURE_2D, texture);
        upload();
    });
    siblings.read_sibling();
}

}  // namespace

FIRES(image_sibling, "change-not-flushed", "error", .apis = egl) {
    ImageSiblings siblings;
    siblings.write_source();
    siblings.read_sibling();
}

FIRES(every_image_read_after_write, "change-not-flushed", "error", .apis = egl, .profiles = es) {
    for (const ImagePart& part : image_parts) {
        planted(part.what);
        ImageSiblings siblings(part);
        siblings.write_source();
        siblings.read_sibling();
    }
    planted("an upload before the image was made");
    read_an_image_made_after_an_upload();
    planted("through immutable storage");
    ImageSiblings siblings;
    siblings.sibling = make_sibling_texture(siblings.source.image(), true);
    siblings.write_source();
    siblings.read_sibling();
}

FIRES(every_image_write_after_read, "write-after-read", "warning", .apis = egl, .profiles = es) {
    for (const ImagePart& part : image_parts) {
        planted(part.what);
        ImageSiblings siblings(part);
        siblings.read_sibling();
        siblings.write_source();
    }
    planted("a new store for the source");
    replace_a_source_under_a_draw();
}

FIRES(every_image_write_after_write, "write-after-write", "warning", .apis = egl, .profiles = es) {
    for (const ImagePart& part : image_parts) {
        planted(part.what);
        ImageSiblings siblings(part);
        siblings.write_sibling();
        siblings.write_source();
    }
}

// GL's fences belong to a share group, so only EGL's can order these.
SILENT(image_passed_to_and_fro, "write-after-read", .apis = egl, .profiles = es) {
    for (const ImagePart& part : image_parts) {
        ImageSiblings siblings(part);
        const auto producers_turn = [&] {
            EGLSync fence = flushed_egl_fence();
            siblings.producer([&] {
                REQUIRE(eglWaitSync(display, fence, 0));
                siblings.source.write();
                fence = flushed_egl_fence();
            });
            REQUIRE(eglWaitSync(display, fence, 0));
        };
        producers_turn();
        siblings.read_sibling();
        producers_turn();
        siblings.write_sibling();
        producers_turn();
    }
}

SILENT(writes_beside_an_image, "change-not-flushed", .apis = egl, .profiles = es) {
    const auto write_beside = [](const ImagePart& part, GLenum target, GLint level) {
        ImageSiblings siblings(part);
        siblings.read_sibling();
        siblings.producer([&] { overwrite_image_level(target, level); });
        siblings.read_sibling();
        siblings.write_sibling();
    };
    write_beside(base_level_part, GL_TEXTURE_2D, 1);
    write_beside(second_level_part, GL_TEXTURE_2D, 0);
    write_beside(cube_face_part, GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0);
    write_beside(cube_face_part, cube_face_part.target, 1);
}

SILENT(siblings_that_left_an_image, "change-not-flushed", .apis = egl, .profiles = es) {
    const auto work_apart = [](ImageSiblings& siblings) {
        siblings.write_source();
        siblings.read_sibling();
        siblings.write_sibling();
        siblings.write_source();
    };
    for (const ImagePart& part : image_parts) {
        ImageSiblings siblings(part);
        siblings.producer([&] { siblings.source.give_new_store(); });
        work_apart(siblings);
    }
    {
        ImageSiblings siblings;
        define_image_level(GL_TEXTURE_2D, 0);
        work_apart(siblings);
    }
    {
        ImageSiblings siblings(attached_level_part);
        GL(glRenderbufferStorage)(GL_RENDERBUFFER, GL_RGBA8, 4, 4);
        work_apart(siblings);
    }
    ImageSiblings siblings;
    retarget_sibling(siblings);
    work_apart(siblings);
}

FIRES(every_sibling_that_keeps_an_image, "change-not-flushed", "error", .apis = egl, .profiles = es) {
    planted("the image was destroyed");
    race_without_the_source([](const ImageSource& source) { REQUIRE(eglDestroyImage(display, source.image())); });
    planted("the source was deleted");
    race_without_the_source([](const ImageSource& source) { source.delete_texture(); });
    planted("the source was given a new store");
    race_without_the_source([](const ImageSource& source) { source.give_new_store(); });

    planted("the sibling was given another image");
    ImageSiblings siblings;
    const ImageSource other = retarget_sibling(siblings);
    siblings.producer([&] { other.write(); });
    siblings.read_sibling();
}

FIRES(images_of_a_deleted_and_a_foreign_texture, "object-use-after-delete", "error", .apis = egl,
      .also = "error:object-wrong-share-group") {
    const Renderer renderer;
    const GLuint deleted = make_plain_image_source(), foreign = make_plain_image_source();
    glDeleteTextures(1, &deleted);
    REQUIRE(!image_with_no_attributes(deleted));
    Elsewhere stranger;
    stranger([&] { REQUIRE(!image_with_no_attributes(foreign)); });
}

}  // namespace scenario
