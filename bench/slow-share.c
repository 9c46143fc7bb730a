// Loaded with LD_PRELOAD, it makes one folder answer like a file server: every open, read, stat
// and listing under it takes a round trip first. It also counts them, over all processes.
//   SHARE_FOLDER        the folder
//   SHARE_MICROSECONDS  one round trip
//   SHARE_COUNTERS      a file of 24 zero bytes, which becomes a `struct counters`
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define DESCRIPTORS 65536
#define REAL(name) \
  static __typeof__(name) *real; \
  if (!real) real = dlsym(RTLD_NEXT, #name)

static struct counters {
  _Atomic uint64_t requests;
  _Atomic uint64_t bytes;
  // The longest chain of requests of which each began after the one before had ended.
  _Atomic uint64_t round_trips;
} *counters;

static const char *folder;
static struct timespec latency;
static _Atomic bool on_share[DESCRIPTORS];

__attribute__((constructor)) static void start(void) {
  long microseconds = atol(getenv("SHARE_MICROSECONDS"));
  latency = (struct timespec){microseconds / 1000000, microseconds % 1000000 * 1000};
  int fd = open(getenv("SHARE_COUNTERS"), O_RDWR | O_CLOEXEC);
  counters = mmap(NULL, sizeof *counters, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  if (counters == MAP_FAILED) abort();
  close(fd);
  folder = getenv("SHARE_FOLDER");
}

static bool is_path_on_share(const char *path) {
  if (!folder || !path) return false;
  size_t length = strlen(folder);
  return strncmp(path, folder, length) == 0 && (path[length] == '/' || path[length] == '\0');
}

static bool is_fd_on_share(int fd) {
  return fd >= 0 && fd < DESCRIPTORS && on_share[fd];
}

static void round_trip(void) {
  uint64_t place = counters->round_trips + 1;
  counters->requests++;
  for (struct timespec left = latency; nanosleep(&left, &left) != 0;) continue;
  uint64_t seen = counters->round_trips;
  while (seen < place && !atomic_compare_exchange_weak(&counters->round_trips, &seen, place)) continue;
}

static ssize_t transferred(ssize_t count) {
  if (count > 0) counters->bytes += count;
  return count;
}

int open64(const char *path, int flags, ...) {
  REAL(open64);
  va_list rest;
  va_start(rest, flags);
  mode_t mode = va_arg(rest, mode_t);
  va_end(rest);
  bool is_remote = is_path_on_share(path);
  if (is_remote) round_trip();
  int fd = real(path, flags, mode);
  if (fd >= 0 && fd < DESCRIPTORS) on_share[fd] = is_remote;
  return fd;
}

ssize_t read(int fd, void *target, size_t length) {
  REAL(read);
  if (!is_fd_on_share(fd)) return real(fd, target, length);
  round_trip();
  return transferred(real(fd, target, length));
}

ssize_t pread64(int fd, void *target, size_t length, off64_t position) {
  REAL(pread64);
  if (!is_fd_on_share(fd)) return real(fd, target, length, position);
  round_trip();
  return transferred(real(fd, target, length, position));
}

int scandir64(const char *path, struct dirent64 ***entries, int (*keep)(const struct dirent64 *),
              int (*compare)(const struct dirent64 **, const struct dirent64 **)) {
  REAL(scandir64);
  if (is_path_on_share(path)) round_trip();
  return real(path, entries, keep, compare);
}

char *realpath(const char *path, char *resolved) {
  // Plain dlsym may give an old version, which cannot allocate its result.
  static char *(*real)(const char *, char *);
  if (!real) real = dlvsym(RTLD_NEXT, "realpath", "GLIBC_2.3");
  if (!real) real = dlsym(RTLD_NEXT, "realpath");
  if (is_path_on_share(path)) round_trip();
  return real(path, resolved);
}

// libuv makes statx and close as raw system calls.
long syscall(long number, ...) {
  REAL(syscall);
  long args[6];
  va_list rest;
  va_start(rest, number);
  for (int at = 0; at < 6; at++) args[at] = va_arg(rest, long);
  va_end(rest);
  int fd = args[0];
  if (number == SYS_statx && (is_fd_on_share(fd) || is_path_on_share((const char *)args[1])))
    round_trip();
  if (number == SYS_close && is_fd_on_share(fd)) on_share[fd] = false;
  return real(number, args[0], args[1], args[2], args[3], args[4], args[5]);
}
