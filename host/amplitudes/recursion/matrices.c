/* Flows are contracted as in U(N), where the result is N to the number of loops. That is right for SU(N) once
 * the traces of the octets are taken out of one side. */
#include "host/amplitudes/recursion/matrices.h"

static bool has_next(colour_flow flow, int leg) { return flow_next(flow, leg) != NO_LEG; }
static bool has_previous(colour_flow flow, int leg) { return flow_previous(flow, leg) != NO_LEG; }

/* Links `from` to `to`, and the two ends that this sets free to each other. */
static colour_flow relink(colour_flow flow, int from, int to) {
    return flow_with(flow_with(flow, flow_previous(flow, to), flow_next(flow, from)), from, to);
}

/* Two links that meet again make a loop. */
static colour_term reconnect(colour_term term, int from, int to, quad factor) {
    const int loop = flow_next(term.flow, from) == to ? COLOURS : 1;
    return (colour_term){relink(term.flow, from, to), term.factor * factor * loop};
}

static colour_tensor without_traces(planner_arena *arena, colour_tensor tensor) {
    const colour_flow any = tensor.items[0].flow;
    for (int leg = 0; leg < RECURSION_LEGS; leg++) {
        if (!has_next(any, leg) || !has_previous(any, leg))
            continue;
        colour_tensor traces = {0};
        for (const colour_term *term = tensor.items; term < tensor.items + tensor.count; term++)
            APPEND(arena, traces) = reconnect(*term, leg, leg, 1);
        tensor = dp_colour_add(arena, tensor, (quad)-1 / COLOURS, traces);
    }
    return tensor;
}

/* T_i.T_k on a tensor: Fierz's identity for each colour line of i with each of k. */
static colour_tensor exchange_gluon(planner_arena *arena, colour_tensor tensor, int i, int k) {
    const quad half = 0.5;
    colour_tensor result = {0};
    for (const colour_term *term = tensor.items; term < tensor.items + tensor.count; term++) {
        const colour_flow flow = term->flow;
        const bool after_i = has_next(flow, i), before_i = has_previous(flow, i);
        const bool after_k = has_next(flow, k), before_k = has_previous(flow, k);
        if (after_i && after_k)
            APPEND(arena, result) = reconnect(*term, i, flow_next(flow, k), half);
        if (before_i && before_k)
            APPEND(arena, result) = reconnect(*term, flow_previous(flow, k), i, half);
        if (after_i && before_k)
            APPEND(arena, result) = reconnect(*term, i, k, -half);
        if (before_i && after_k)
            APPEND(arena, result) = reconnect(*term, k, i, -half);
        const int charges = (after_i - before_i) * (after_k - before_k);
        APPEND(arena, result) = (colour_term){flow, -term->factor * charges * half / COLOURS};
    }
    dp_colour_collect(&result);
    return result;
}

/* N to the number of loops that two flows make. `back` is the second, reversed. */
static int overlap(colour_flow flow, colour_flow back) {
    int power = 1;
    unsigned seen = 0;
    for (int start = 0; start < RECURSION_LEGS; start++) {
        if ((seen >> start & 1) || !has_next(flow, start))
            continue;
        for (int leg = start; !(seen >> leg & 1); leg = flow_next(back, flow_next(flow, leg)))
            seen |= 1U << leg;
        power *= COLOURS;
    }
    return power;
}

static colour_flow reversed(colour_flow flow) {
    colour_flow back = 0;
    for (int leg = 0; leg < RECURSION_LEGS; leg++)
        if (has_next(flow, leg))
            back = flow_with(back, flow_next(flow, leg), leg);
    return back;
}

/* Sets the factor of each of the `flows` to its overlap with `bra`. */
static void take_overlaps(colour_tensor bra, colour_tensor flows) {
    for (colour_term *entry = flows.items; entry < flows.items + flows.count; entry++) {
        const colour_flow back = reversed(entry->flow);
        entry->factor = 0;
        for (const colour_term *term = bra.items; term < bra.items + bra.count; term++)
            entry->factor += term->factor * overlap(term->flow, back);
    }
}

static quad contract(colour_tensor overlaps, colour_tensor ket) {
    quad sum = 0;
    for (const colour_term *term = ket.items; term < ket.items + ket.count; term++)
        sum += term->factor * dp_colour_find(overlaps, term->flow)->factor;
    return is_negligible(sum) ? 0 : sum;
}

precise *dp_colour_matrices(planner_arena *arena, const colour_basis *basis, const leg_pair_index *pairs,
                            int count) {
    const int size = basis->count, triangle = size * (size + 1) / 2;
    colour_tensor *kets = TAKE(arena, count * size, colour_tensor);
    colour_tensor flows = {0};
    for (int n = 0; n < count * size; n++) {
        const leg_pair_index pair = pairs[n / size];
        const colour_tensor member = basis->items[n % size];
        kets[n] = pair.i == NO_LEG ? member : exchange_gluon(arena, member, pair.i, pair.k);
        for (int term = 0; term < kets[n].count; term++)
            APPEND(arena, flows) = (colour_term){kets[n].items[term].flow, 1};
        if (n % size == size - 1)
            dp_colour_collect(&flows);
    }

    precise *matrices = TAKE(arena, count * triangle, precise);
    for (int row = 0; row < size; row++) {
        dp_heed_stop(arena);
        take_overlaps(without_traces(arena, basis->items[row]), flows);
        for (int n = 0; n < count; n++)
            for (int column = 0; column <= row; column++)
                matrices[n * triangle + row * (row + 1) / 2 + column] =
                    make_precise((column == row ? 1 : 2) * contract(flows, kets[n * size + column]));
    }
    return matrices;
}
