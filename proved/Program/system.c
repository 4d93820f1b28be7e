/* What Lean's own library lacks: gzip, and a watch on memory and time.
 *
 * Nothing here can make the checker accept a claim that does not hold, short of corrupting memory.
 */
#include <errno.h>
#include <lean/lean.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>
#include <zlib.h>

enum { REJECTED = 1, NO_VERDICT = 2, CHUNK = 1 << 16, GZIP_ONLY = 16 + MAX_WBITS };

static int verdict_stream = STDOUT_FILENO;

static _Noreturn void leave(int status, const char *message) {
    ssize_t ignored = write(status == REJECTED ? verdict_stream : STDERR_FILENO, message, strlen(message));
    (void)ignored;
    _exit(status);
}

/* ---- Unpacking ---- */

static FILE *file;
static z_stream stream;
static unsigned char packed[CHUNK], unpacked[CHUNK], *next = unpacked, *end = unpacked;
static bool is_in_member = true;
static atomic_ullong packed_bytes;
static const char *damage;

static bool has_input(void) {
    if (stream.avail_in == 0) {
        stream.next_in = packed;
        stream.avail_in = fread(packed, 1, CHUNK, file);
        packed_bytes += stream.avail_in;
        if (ferror(file)) {
            fprintf(stderr, "dmlst-proved: cannot read the certificate: %s\n", strerror(errno));
            _exit(NO_VERDICT);
        }
    }
    return stream.avail_in > 0;
}

/* False at the end of the file, or if it is damaged. Zeros may follow a member. */
static bool has_output(void) {
    while (next == end && !damage) {
        if (!is_in_member) {
            while (has_input() && *stream.next_in == 0) {
                stream.next_in++;
                stream.avail_in--;
            }
            if (!has_input()) return false;
            inflateReset(&stream);
        }
        has_input();
        stream.next_out = next = unpacked;
        stream.avail_out = CHUNK;
        int status = inflate(&stream, Z_NO_FLUSH);
        end = stream.next_out;
        is_in_member = status != Z_STREAM_END;
        if (status == Z_MEM_ERROR) leave(NO_VERDICT, "dmlst-proved: out of memory, so there is no verdict\n");
        if (status == Z_BUF_ERROR) damage = "the file is cut short";
        else if (status != Z_OK && status != Z_STREAM_END) damage = "damaged, or not gzip";
    }
    return !damage;
}

static lean_obj_res failure(const char *message) {
    return lean_io_result_mk_error(lean_mk_io_user_error(lean_mk_string(message)));
}

lean_obj_res dmlst_open(b_lean_obj_arg path) {
    file = fopen(lean_string_cstr(path), "rb");
    if (!file) return failure(strerror(errno));
    if (inflateInit2(&stream, GZIP_ONLY) != Z_OK) return failure("out of memory");
    return lean_io_result_mk_ok(lean_box(0));
}

/* Up to `most` bytes, and if `is_line` none past a newline. Memory is taken only as bytes come. */
lean_obj_res dmlst_read(size_t most, uint8_t is_line) {
    size_t size = 0, room = most < 64 ? most : 64;
    lean_object *bytes = lean_alloc_sarray(1, 0, room);
    for (unsigned char *newline = NULL; size < most && !newline && has_output();) {
        size_t count = (size_t)(end - next) < most - size ? (size_t)(end - next) : most - size;
        if (is_line && (newline = memchr(next, '\n', count))) count = newline + 1 - next;
        if (size + count > room) {
            room = 2 * size + count;
            lean_object *larger = lean_alloc_sarray(1, 0, room);
            memcpy(lean_sarray_cptr(larger), lean_sarray_cptr(bytes), size);
            lean_dec(bytes);
            bytes = larger;
        }
        memcpy(lean_sarray_cptr(bytes) + size, next, count);
        next += count;
        size += count;
    }
    lean_sarray_set_size(bytes, size);
    if (!damage) return lean_io_result_mk_ok(bytes);
    lean_dec(bytes);
    return failure(damage);
}

/* ---- The watch ---- */

enum { FREE_SECONDS = 10, BYTES_PER_SECOND = 4000, NANOSECONDS_BETWEEN_LOOKS = 10 * 1000 * 1000 };

static atomic_ullong most_bytes, extra_seconds;

static unsigned long long bytes_in_use(void) {
#ifdef __linux__ /* there `getrusage` includes the peak of the process that started this one */
    unsigned long long pages = 0;
    FILE *sizes = fopen("/proc/self/statm", "r");
    if (sizes) {
        if (fscanf(sizes, "%*u %llu", &pages) != 1) pages = 0;
        fclose(sizes);
    }
    return pages * sysconf(_SC_PAGESIZE);
#else
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss;
#endif
}

static void *watch(void *unused) {
    for (;; nanosleep(&(struct timespec){0, NANOSECONDS_BETWEEN_LOOKS}, NULL)) {
        if (bytes_in_use() > most_bytes)
            leave(REJECTED, "rejected: it needs too much memory (--no-limits checks it all the same)\n");
        unsigned long long seconds = clock() / CLOCKS_PER_SEC;
        if (seconds >= FREE_SECONDS + extra_seconds + packed_bytes / BYTES_PER_SECOND)
            leave(REJECTED, "rejected: it needs too much work for its size (--no-limits checks it all the same)\n");
    }
    return unused;
}

static void on_signal(int number) {
    (void)number;
    leave(NO_VERDICT, "dmlst-proved: stopped, so there is no verdict\n");
}

/* Lean's runtime exits with 1 when memory runs out, which would read as a rejection. */
static void on_other_exit(void) { leave(NO_VERDICT, "dmlst-proved: failed, so there is no verdict\n"); }

lean_obj_res dmlst_start(uint8_t is_limited, uint64_t bytes, uint8_t verdict_to_stderr) {
    if (verdict_to_stderr) verdict_stream = STDERR_FILENO;
    most_bytes = bytes;
    signal(SIGINT, on_signal);
    atexit(on_other_exit);
    pthread_t thread;
    if (is_limited && pthread_create(&thread, NULL, watch, NULL)) return failure("cannot start a thread");
    return lean_io_result_mk_ok(lean_box(0));
}

lean_obj_res dmlst_allow(uint64_t bytes, uint64_t seconds) {
    most_bytes += bytes;
    extra_seconds += seconds;
    return lean_io_result_mk_ok(lean_box(0));
}

lean_obj_res dmlst_exit(uint8_t status) { _exit(status); }
