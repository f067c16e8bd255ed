/* DRBSGT on a ring in one pass, and a loop that only reads the same rows. REAL is float or double. */
#include <stdint.h>
#include <string.h>
#include <tgmath.h>

#if defined __AVX512F__
#define VECTOR_BYTES 64
#elif defined __AVX__
#define VECTOR_BYTES 32
#else
#define VECTOR_BYTES 16
#endif
#define LANES ((long)(VECTOR_BYTES / sizeof(REAL)))
#define MOST_TOGETHER 10
#define CACHED_BYTES (512 << 10)
#define INLINE static inline __attribute__((always_inline))

typedef REAL vector __attribute__((vector_size(VECTOR_BYTES), aligned(sizeof(REAL)), may_alias));
enum prefetch { NONE, TO_L1, TO_L2 };

/* Filled by FusedC.java, in this order. Every field takes 8 bytes. */
typedef struct {
  long agents, features, blocks, batch, entries, stride;
  double step, ridge, weight;
  const REAL *values;
  const int32_t *columns;
  const double *labels;
  REAL *x, *y, *g, *spare;
  int32_t *held;
  const int32_t *drawn_blocks, *drawn_rows;
} problem;

INLINE vector load(const REAL *at) { return *(const vector *)at; }

INLINE REAL total(vector v) {
  REAL sum = 0;
  for (int lane = 0; lane < LANES; lane++) sum += v[lane];
  return sum;
}

/* The margins of some rows, while the next ones are fetched. With no x, just their sums. */
INLINE void sweep(const problem *p, const int32_t *rows, const REAL *x, REAL *out, int together,
                  enum prefetch prefetch) {
  const long n = p->features;
  const int32_t *last = p->drawn_rows + p->agents * p->batch - 1;
  const REAL *row[MOST_TOGETHER], *next[MOST_TOGETHER];
  vector sum[MOST_TOGETHER];
  for (int r = 0; r < together; r++) {
    row[r] = p->values + rows[r] * n;
    next[r] = p->values + (together + r < last - rows ? rows[together + r] : *last) * n;
    sum[r] = (vector){0};
  }
  long j = 0;
  for (; j + LANES <= n; j += LANES) {
    for (int r = 0; r < together; r++) {
      if (prefetch == TO_L1) __builtin_prefetch(next[r] + j, 0, 3);
      if (prefetch == TO_L2) __builtin_prefetch(next[r] + j, 0, 2);
      if (x) sum[r] += load(row[r] + j) * load(x + j);
      else sum[r] += load(row[r] + j);
    }
  }
  if (!x) {
    for (int r = 1; r < together; r++) sum[0] += sum[r];
    *(vector *)out += sum[0];
  } else {
    for (int r = 0; r < together; r++) out[r] = total(sum[r]);
  }
  for (; j < n; j++)
    for (int r = 0; r < together; r++) out[x ? r : 0] += row[r][j] * (x ? x[j] : 1);
}

INLINE void sweep_all(const problem *p, const int32_t *rows, long count, const REAL *x, REAL *out,
                      int together, enum prefetch prefetch) {
  long r = 0;
  for (; r + together <= count; r += together)
    sweep(p, rows + r, x, x ? out + r : out, together, prefetch);
  for (; r < count; r++) sweep(p, rows + r, x, x ? out + r : out, 1, prefetch);
}

/* Which of these is fastest depends on the rows and the machine, so the caller tries them all. */
static const int TOGETHER[] = {2, 2, 2, 4, 4, 4, 10, 10, 10};
int variants(void) { return sizeof TOGETHER / sizeof *TOGETHER; }

INLINE void sweep_variant(const problem *p, const int32_t *rows, long count, const REAL *x,
                          REAL *out, int variant) {
#define VARIANT(v) case v: sweep_all(p, rows, count, x, out, TOGETHER[v], v % 3); break;
  switch (variant) {
    VARIANT(0) VARIANT(1) VARIANT(2) VARIANT(3) VARIANT(4) VARIANT(5) VARIANT(6) VARIANT(7) VARIANT(8)
  }
}

static void to_slopes(const problem *p, const int32_t *rows, long count, REAL *restrict margins) {
  const REAL weight = p->weight;
  for (long r = 0; r < count; r++) {
    REAL label = p->labels[rows[r]];
    margins[r] = -weight * label / (1 + exp(label * margins[r]));
  }
}

/* One vector of the gradient stays in registers over all the rows. */
INLINE vector weighted_sum(const REAL *column, long n, const int32_t *rows, const REAL *slopes,
                           long count) {
  vector sum[4] = {0};
  long r = 0;
  for (; r + 4 <= count; r += 4)
    for (int k = 0; k < 4; k++) sum[k] += slopes[r + k] * load(column + rows[r + k] * n);
  for (; r < count; r++) sum[0] += slopes[r] * load(column + rows[r] * n);
  return sum[0] + sum[1] + sum[2] + sum[3];
}

static void add_block(const problem *p, const int32_t *rows, const REAL *slopes, long count,
                      long from, long length, REAL *restrict g) {
  const long n = p->features;
  long j = 0;
  for (; j + LANES <= length; j += LANES)
    *(vector *)(g + j) += weighted_sum(p->values + from + j, n, rows, slopes, count);
  if (j < length && length >= LANES) {
    vector last = weighted_sum(p->values + from + length - LANES, n, rows, slopes, count);
    for (; j < length; j++) g[j] += last[j - (length - LANES)];
  }
  for (; j < length; j++)
    for (long r = 0; r < count; r++) g[j] += slopes[r] * p->values[rows[r] * n + from + j];
}

__attribute__((nonnull)) static void add_dense(const problem *p, const int32_t *rows,
                                               const REAL *x, long from, long length, REAL *g,
                                               int variant) {
  const long together = TOGETHER[variant];
  const long cached = (CACHED_BYTES / (p->features * sizeof(REAL)) / together + 1) * together;
  REAL slopes[p->batch];
  for (long done = 0; done < p->batch; done += cached) {
    long count = p->batch - done < cached ? p->batch - done : cached;
    sweep_variant(p, rows + done, count, x, slopes, variant);
    to_slopes(p, rows + done, count, slopes);
    add_block(p, rows + done, slopes, count, from, length, g);
  }
}

static void add_sparse(const problem *p, const int32_t *rows, const REAL *x, long from,
                       long length, REAL *g) {
  const long z = p->entries;
  REAL slopes[p->batch];
  for (long r = 0; r < p->batch; r++) {
    REAL sum = 0;
    for (long k = rows[r] * z; k < (rows[r] + 1) * z; k++) sum += p->values[k] * x[p->columns[k]];
    slopes[r] = sum;
  }
  to_slopes(p, rows, p->batch, slopes);
  for (long r = 0; r < p->batch; r++)
    for (long k = rows[r] * z; k < (rows[r] + 1) * z; k++)
      if ((unsigned long)(p->columns[k] - from) < (unsigned long)length)
        g[p->columns[k] - from] += slopes[r] * p->values[k];
}

/* Mixes one agent in place. The row before it, as it was, is in z and t, which then take its own. */
static void mix(long n, REAL step, REAL *restrict x, REAL *restrict y, const REAL *restrict next_x,
                const REAL *restrict next_y, REAL *restrict z, REAL *restrict t) {
  const REAL third = (REAL)1 / 3;
  for (long j = 0; j < n; j++) {
    REAL own_y = y[j], own_z = x[j] - step * own_y;
    x[j] = third * (z[j] + own_z + next_x[j] - step * next_y[j]);
    y[j] = third * (t[j] + own_y + next_y[j]);
    z[j] = own_z;
    t[j] = own_y;
  }
}

static long block_start(const problem *p, long block) { return block * p->features / p->blocks; }

static void track(const problem *p, long agent, REAL sign) {
  const long from = block_start(p, p->held[agent]), to = block_start(p, p->held[agent] + 1);
  REAL *restrict y = p->y + agent * p->stride + from;
  const REAL *restrict g = p->g + agent * p->stride;
  for (long j = 0; j < to - from; j++) y[j] += sign * g[j];
}

/* An agent's gradient follows its mixing at once, while its x is in cache. */
void step(const problem *p, int started, int variant) {
  const long n = p->features, m = p->agents, stride = p->stride;
  const REAL gamma = p->step, ridge = p->ridge;
  REAL *z = p->spare, *t = z + stride, *first_x = t + stride, *first_y = first_x + stride;
  memcpy(first_x, p->x, n * sizeof(REAL));
  memcpy(first_y, p->y, n * sizeof(REAL));
  memcpy(t, p->y + (m - 1) * stride, n * sizeof(REAL));
  for (long j = 0; j < n; j++) z[j] = p->x[(m - 1) * stride + j] - gamma * t[j];
  for (long i = 0; i < m; i++) {
    REAL *x = p->x + i * stride, *y = p->y + i * stride, *g = p->g + i * stride;
    if (started) {
      mix(n, gamma, x, y, i + 1 < m ? x + stride : first_x, i + 1 < m ? y + stride : first_y, z, t);
      track(p, i, -1);
    }
    p->held[i] = p->drawn_blocks[i];
    const long from = block_start(p, p->held[i]), length = block_start(p, p->held[i] + 1) - from;
    for (long j = 0; j < length; j++) g[j] = ridge * x[from + j];
    const int32_t *rows = p->drawn_rows + i * p->batch;
    if (p->entries) add_sparse(p, rows, x, from, length, g);
    else add_dense(p, rows, x, from, length, g, variant);
    track(p, i, 1);
  }
}

/* The sum of the drawn rows' entries. */
double read_rows(const problem *p, int variant) {
  vector sum = {0};
  sweep_variant(p, p->drawn_rows, p->agents * p->batch, 0, (REAL *)&sum, variant);
  return total(sum);
}

/* About so many multiply-adds, in enough chains to keep every unit busy and with no load.
 * They square, since the compiler would split a product with a shared factor. */
double multiply_adds(long count, double addend) {
  enum { CHAINS = 12 };
  const vector added = (vector){0} + (REAL)addend;
  vector chain[CHAINS], sum = {0};
  for (int c = 0; c < CHAINS; c++) chain[c] = added / (REAL)(c + 1);
  for (long left = count / (long)(CHAINS * sizeof(vector) / sizeof(REAL)); left > 0; left--) {
#pragma GCC unroll 12
    for (int c = 0; c < CHAINS; c++) chain[c] = chain[c] * chain[c] + added;
  }
  for (int c = 0; c < CHAINS; c++) sum += chain[c];
  return total(sum);
}
