/* Classifies each character of a text, today and in Unicode 5.2, on which RFC 5892 was written. */
#include <idnaprops.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    /* The library takes code points, so decoding the text is the C library's job. */
    if (argc != 2 || setlocale(LC_CTYPE, "C.UTF-8") == NULL) {
        fprintf(stderr, "usage: %s TEXT, where the C.UTF-8 locale exists\n", argv[0]);
        return 2;
    }
    for (const char *rest = argv[1]; *rest != '\0';) {
        wchar_t character;
        int len = mbtowc(&character, rest, MB_CUR_MAX);
        if (len < 0) {
            fprintf(stderr, "byte %td is not UTF-8\n", rest - argv[1]);
            return 2;
        }
        rest += len;

        uint32_t code_point = (uint32_t)character;
        idna_property now = idna_classify(code_point), then;
        idna_classify_in(code_point, IDNA_UNICODE_VERSION(5, 2, 0), &then);
        printf("U+%04X %s", (unsigned)code_point, idna_property_name(now));
        if (then != now) printf(" (%s in 5.2)", idna_property_name(then));

        idna_explanation why;
        idna_explain(code_point, NULL, &why);
        if (why.context_rule != NULL) printf(": %s", why.context_rule);
        putchar('\n');
    }
    return 0;
}
