/* Stands between the process and the C library, so that any allocation, write or start of a thread can fail.
 */
#ifndef ENSMAP_TESTS_INJECT_H
#define ENSMAP_TESTS_INJECT_H

#include <stdbool.h>

typedef enum { NO_FAULT, MEMORY, CANCEL, FUNCTION, DISK, THREAD, FAULT_KINDS } FaultKind;

enum { DEEPEST_STACK = 32 };

/* Where a fault struck. */
typedef struct {
  int depth;
  void *frames[DEEPEST_STACK];
} Stack;

/* Makes the given chance of a fault come true, counting from 0, and if it is lasting all later ones too. */
void arm(FaultKind kind, long chance, bool lasting, Stack *struck);
/* Ends that, and returns whether a fault struck. */
bool disarm(void);
/* How many chances of a kind have passed since arm(). */
long chances(FaultKind kind);
/* Offers a chance of a fault, and returns whether it strikes. */
bool strikes(FaultKind kind);

/* The blocks that are allocated and not yet freed. */
long live_blocks(void);

#endif
