#include "host/amplitudes/recursion/colour.h"

#include <stdlib.h>

static int compare_flows(const void *first, const void *second) {
    const colour_term *a = first, *b = second;
    return (a->flow > b->flow) - (a->flow < b->flow);
}

void dp_colour_collect(colour_tensor *tensor) {
    if (tensor->count > 1)
        qsort(tensor->items, (size_t)tensor->count, sizeof *tensor->items, compare_flows);
    int kept = 0;
    for (int next = 0; next < tensor->count;) {
        colour_term sum = tensor->items[next++];
        while (next < tensor->count && tensor->items[next].flow == sum.flow)
            sum.factor += tensor->items[next++].factor;
        if (!is_negligible(sum.factor))
            tensor->items[kept++] = sum;
    }
    tensor->count = kept;
}

const colour_term *dp_colour_find(colour_tensor tensor, colour_flow flow) {
    const colour_term key = {flow, 0};
    return tensor.count ? bsearch(&key, tensor.items, (size_t)tensor.count, sizeof key, compare_flows) : NULL;
}

static colour_tensor with_room(planner_arena *arena, int terms) {
    return (colour_tensor){TAKE(arena, terms, colour_term), 0, terms};
}

static colour_tensor single(planner_arena *arena, colour_flow flow, quad factor) {
    colour_tensor tensor = with_room(arena, 1);
    tensor.items[tensor.count++] = (colour_term){flow, factor};
    return tensor;
}

colour_tensor dp_colour_add(planner_arena *arena, colour_tensor a, quad factor, colour_tensor b) {
    colour_tensor sum = with_room(arena, a.count + b.count);
    for (int n = 0; n < a.count; n++)
        sum.items[sum.count++] = a.items[n];
    for (int n = 0; n < b.count; n++)
        sum.items[sum.count++] = (colour_term){b.items[n].flow, factor * b.items[n].factor};
    dp_colour_collect(&sum);
    return sum;
}

static colour_tensor negated(planner_arena *arena, colour_tensor tensor) {
    return dp_colour_add(arena, (colour_tensor){0}, -1, tensor);
}

colour_tensor dp_colour_of_leg(planner_arena *arena, int leg, int representation) {
    colour_flow flow = 0;
    if (representation == 3 || representation == 8)
        flow = flow_with(flow, OPEN, leg);
    if (representation == -3 || representation == 8)
        flow = flow_with(flow, leg, OPEN);
    return single(arena, flow, 1);
}

static colour_flow join(colour_flow a, colour_flow b) {
    const int last = flow_previous(a, OPEN), first = flow_next(b, OPEN);
    if (last == NO_LEG || first == NO_LEG)
        return a | b;
    return flow_with(a, last, first) | flow_with(b, OPEN, NO_LEG);
}

colour_tensor dp_colour_product(planner_arena *arena, colour_tensor a, colour_tensor b) {
    colour_tensor product = with_room(arena, a.count * b.count);
    for (const colour_term *x = a.items; x < a.items + a.count; x++)
        for (const colour_term *y = b.items; y < b.items + b.count; y++)
            product.items[product.count++] = (colour_term){join(x->flow, y->flow), x->factor * y->factor};
    dp_colour_collect(&product);
    return product;
}

static colour_tensor trace(planner_arena *arena, colour_tensor matrix) {
    colour_tensor closed = with_room(arena, matrix.count);
    for (const colour_term *term = matrix.items; term < matrix.items + matrix.count; term++) {
        const int first = flow_next(term->flow, OPEN), last = flow_previous(term->flow, OPEN);
        const colour_flow rest = flow_with(term->flow, OPEN, NO_LEG);
        if (first == OPEN)
            closed.items[closed.count++] = (colour_term){rest, COLOURS * term->factor};
        else if (first != last) /* one generator has no trace */
            closed.items[closed.count++] = (colour_term){flow_with(rest, last, first), term->factor};
    }
    dp_colour_collect(&closed);
    return closed;
}

colour_tensor dp_colour_absorb(planner_arena *arena, colour_tensor gluon, colour_tensor b,
                               int representation) {
    if (representation == 3)
        return dp_colour_product(arena, gluon, b);
    const colour_tensor left = representation == 8 ? dp_colour_product(arena, gluon, b) : (colour_tensor){0};
    return dp_colour_add(arena, left, -1, dp_colour_product(arena, b, gluon));
}

/* By Fierz's identity. */
static colour_tensor octet_of(planner_arena *arena, colour_tensor antitriplet, colour_tensor triplet) {
    const colour_tensor identity = single(arena, flow_with(0, OPEN, OPEN), 1);
    return dp_colour_add(arena, dp_colour_product(arena, triplet, antitriplet), (quad)-1 / COLOURS,
                         dp_colour_product(arena, dp_colour_product(arena, antitriplet, triplet), identity));
}

colour_tensor dp_colour_emit(planner_arena *arena, colour_tensor a, colour_tensor b, int representation) {
    if (representation == 8)
        return dp_colour_absorb(arena, b, a, 8);
    return representation == 3 ? octet_of(arena, a, b) : negated(arena, octet_of(arena, b, a));
}

colour_tensor dp_colour_close(planner_arena *arena, colour_tensor a, colour_tensor b, int representation) {
    if (representation == -3)
        return dp_colour_product(arena, b, a);
    const colour_tensor product = dp_colour_product(arena, a, b);
    return representation == 8 ? trace(arena, product) : product;
}

int dp_basis_member(const colour_basis *basis, colour_flow flow) {
    for (int member = 0; member < basis->count; member++)
        if (basis->items[member].items[0].flow == flow)
            return member;
    return -1;
}

void dp_basis_extend(planner_arena *arena, colour_basis *basis, colour_tensor tensor) {
    colour_tensor rest = tensor;
    for (const colour_term *term = tensor.items; term < tensor.items + tensor.count; term++) {
        const int member = dp_basis_member(basis, term->flow);
        if (member >= 0)
            rest = dp_colour_add(arena, rest, -term->factor, basis->items[member]);
    }
    if (rest.count == 0)
        return;
    const colour_tensor added = dp_colour_add(arena, (colour_tensor){0}, 1 / rest.items[0].factor, rest);
    for (colour_tensor *member = basis->items; member < basis->items + basis->count; member++) {
        const colour_term *shared = dp_colour_find(*member, added.items[0].flow);
        if (shared)
            *member = dp_colour_add(arena, *member, -shared->factor, added);
    }
    APPEND(arena, *basis) = added;
}
