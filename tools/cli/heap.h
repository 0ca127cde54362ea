/* heap.h: where the program's memory comes from. */
#ifndef FB_HEAP_H
#define FB_HEAP_H

/* Asks for the start of the heap in huge pages, where the system has them: a short run otherwise
 * spends a quarter of its time on page faults. Keeps the threads' arenas within any cap on memory.
 * Call it before anything is allocated. */
void tune_heap(void);

#endif
