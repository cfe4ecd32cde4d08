/* Windows.UI.ViewManagement.UISettings, which Wine 8 lacks: a light desktop with text at 100 %.

   Each interface is one static object that lives for ever. Its table starts with the six methods of
   IInspectable. A 64-bit caller clears its own stack, so one function can fill slots of any signature. */

#include <windows.h>

typedef struct { const void *const *methods; } Interface;
typedef struct { BYTE alpha, red, green, blue; } Colour;
enum { BACKGROUND, FOREGROUND };

static Interface factory, elements, text, colours;

static HRESULT query(Interface *self, const GUID *id, Interface **found)
{
    switch (id->Data1) {
    case 0x00000000: /* IUnknown */
    case 0xAF86E2E0: /* IInspectable */
    case 0x00000035: /* IActivationFactory */
        *found = self;
        return S_OK;
    case 0x85361600: /* IUISettings */
        *found = &elements;
        return S_OK;
    case 0xBAD82401: /* IUISettings2 */
        *found = &text;
        return S_OK;
    case 0x03021BE4: /* IUISettings3 */
        *found = &colours;
        return S_OK;
    default:
        *found = NULL;
        return E_NOINTERFACE;
    }
}

static ULONG count_references(void) { return 1; }
static HRESULT unknown(void) { return E_NOTIMPL; }
static HRESULT never_changes(void) { return S_OK; }

static HRESULT instance(Interface *self, Interface **made)
{
    *made = &elements;
    return S_OK;
}

static HRESULT element_colour(Interface *self, int element, Colour *colour)
{
    *colour = (Colour){255, 240, 240, 240};
    return S_OK;
}

static HRESULT text_scale(Interface *self, double *factor)
{
    *factor = 1.0;
    return S_OK;
}

static HRESULT theme_colour(Interface *self, int role, Colour *colour)
{
    const Colour white = {255, 255, 255, 255}, black = {255, 0, 0, 0}, accent = {255, 0, 120, 215};
    *colour = role == BACKGROUND ? white : role == FOREGROUND ? black : accent;
    return S_OK;
}

#define INSPECTABLE query, count_references, count_references, unknown, unknown, unknown

static Interface factory = {(const void *const[]){INSPECTABLE, instance}};
static Interface elements = {(const void *const[]){INSPECTABLE, [6 ... 17] = unknown, element_colour}};
static Interface text = {(const void *const[]){INSPECTABLE, text_scale, never_changes, never_changes}};
static Interface colours = {(const void *const[]){INSPECTABLE, theme_colour, never_changes, never_changes}};

HRESULT DllGetActivationFactory(void *class_name, Interface **found)
{
    *found = &factory;
    return S_OK;
}
