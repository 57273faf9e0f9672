//! The signup form's fields.

pub struct Field {
    pub name: &'static str,
    pub label: &'static str,
    pub input_type: &'static str,
    pub autocomplete: &'static str,
}

pub const FIELDS: [Field; 3] = [
    Field {
        name: "name",
        label: "Full name",
        input_type: "text",
        autocomplete: "name",
    },
    Field {
        name: "email",
        label: "Email",
        input_type: "email",
        autocomplete: "email",
    },
    Field {
        name: "password",
        label: "Password",
        input_type: "password",
        autocomplete: "new-password",
    },
];

/// Kinesic never learns a field's name: it numbers fields in the order in which events first reach
/// them. The page notes that order, to put the names back.
pub struct FieldOrder(Vec<&'static str>);

impl FieldOrder {
    /// Keeps only the form's own names, so that the result is safe in an address.
    pub fn parse(list: &str) -> Self {
        let known = |name| FIELDS.iter().find(|field| field.name == name);
        let fields = list.split(',').map_while(known).take(FIELDS.len());
        Self(fields.map(|field| field.name).collect())
    }

    pub fn to_list(&self) -> String {
        self.0.join(",")
    }

    pub fn number_of(&self, field: &Field) -> Option<usize> {
        self.0.iter().position(|name| *name == field.name)
    }
}
